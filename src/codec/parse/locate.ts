import { layoutOf } from '../../shape/layout.js';
import type { ElementNode } from '../../shape/nodes.js';
import { clip, XmlReadError } from '../errors.js';
import { getOwn } from '../own-properties.js';
import { positionAt } from '../scan/position.js';
import type { Key, Problem } from '../verifier.js';
import type { Place, Places } from './places.js';

/** More than `clip` leaves of a name, in bytes. */
const MAX_NAME = 400;

/**
 * A problem with a value, as an error at its element in the document. For what is missing, and for
 * an attribute, that is the element around it.
 */
export function errorFor(
  { code, message, keys }: Problem,
  value: unknown,
  places: Places,
  bytes: Buffer,
): XmlReadError {
  let place = places.root;
  let path = `/${sentName(place, bytes)}`;
  let sinceElement: Key[] = [];
  for (const key of keys) {
    const inner = places.at(value, key);
    value = getOwn(value, String(key));
    sinceElement.push(key);
    if (!inner) continue;
    const index = sinceElement.find((each) => typeof each === 'number');
    path += `/${sentName(inner, bytes)}${index === undefined ? '' : `[${index + 1}]`}`;
    [place, sinceElement] = [inner, []];
  }
  const { line, column } = positionAt(bytes, place.start as number);
  const step = declaredStep(place.element, sinceElement);
  return new XmlReadError(message, line, column, path + step, code);
}

function sentName({ start }: Place, bytes: Buffer): string {
  const from = (start as number) + 1;
  return clip(bytes.toString('utf8', from, from + MAX_NAME).split(/[ \t\r\n/>]/)[0]);
}

/** The step to the one attribute or child that the element declares for these keys, if any. */
function declaredStep({ content }: ElementNode, keys: readonly Key[]): string {
  const { attributes, elements } = layoutOf(content);
  const wanted = JSON.stringify(keys.filter((key) => typeof key === 'string'));
  const steps = [...attributes, ...elements]
    .filter(({ path }) => {
      const declared = path.flatMap((step) => (step.kind === 'field' ? [step.field.key] : []));
      return declared.length > 0 && JSON.stringify(declared) === wanted;
    })
    .map(({ node }) => `/${node.kind === 'attribute' ? '@' : ''}${node.name.qualified}`);
  return new Set(steps).size === 1 ? steps[0] : '';
}
