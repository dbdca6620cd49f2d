import { hasDropdowns } from '../../unpromised/swagger-ui/dropdowns.js';
import {
  documentOf,
  type Component,
  type Rendered,
  type System,
} from '../../unpromised/swagger-ui/system.js';
import { addStyles } from '../styles.js';
import type { Choices } from './choices.js';
import { offeredBy, type Format } from './offered.js';

/** The radio group named Format. It is left out where it would change nothing. */
export function formatSwitch(choices: Choices, system: System): Component<object> {
  const { React } = system;
  const h = React.createElement;

  return function FormatSwitch() {
    choices.useChanges(React);
    React.useLayoutEffect(addStyles, []);
    const document = documentOf(system);
    if (!offeredBy(document).hasBoth || !hasDropdowns(system)) return null;

    const radio = (format: Format): Rendered =>
      h(
        'label',
        null,
        h('input', {
          type: 'radio',
          name: 'nestjs-xml-format',
          value: format,
          checked: choices.formatIn(document) === format,
          // A click on the checked radio is no change, but must also undo the dropdowns' own choices.
          readOnly: true,
          onClick: () => choices.switchTo(format),
        }),
        format.toUpperCase(),
      );
    return h(
      'div',
      { className: 'xml-format', role: 'radiogroup', 'aria-label': 'Format' },
      h('span', { 'aria-hidden': true }, 'Format'),
      radio('json'),
      radio('xml'),
    );
  };
}
