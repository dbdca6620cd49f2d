// The code that runs in the browser: this file, and all that it imports.
import { hideKeywords } from '../unpromised/swagger-ui/keywords.js';
import { limitResolver } from '../unpromised/swagger-ui/resolver.js';
import { wrapSchemaTab } from '../unpromised/swagger-ui/schema-tab.js';
import { outlineFor } from './outline/outline.js';

export function createPlugin(): object {
  return {
    afterLoad: limitResolver,
    wrapComponents: {
      ...wrapSchemaTab(outlineFor),
      ...hideKeywords(['xml', 'x-xml-example']),
    },
  };
}
