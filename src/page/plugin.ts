// The code that runs in the browser: this file, and all that it imports.
import { wrapDropdowns } from '../unpromised/swagger-ui/dropdowns.js';
import { hideKeywords } from '../unpromised/swagger-ui/keywords.js';
import { addAboveOperations } from '../unpromised/swagger-ui/operations.js';
import { limitResolver } from '../unpromised/swagger-ui/resolver.js';
import { wrapSchemaTab } from '../unpromised/swagger-ui/schema-tab.js';
import { Choices } from './format/choices.js';
import { formatSwitch } from './format/switch.js';
import { outlineFor } from './outline/outline.js';

export function createPlugin(): object {
  const choices = new Choices();
  return {
    afterLoad: limitResolver,
    wrapComponents: {
      ...wrapSchemaTab(outlineFor),
      ...hideKeywords(['xml', 'x-xml-example']),
      ...wrapDropdowns(choices),
      ...addAboveOperations((system) => formatSwitch(choices, system)),
    },
  };
}
