import { Code, stringLiteral } from '../code/code.js';

/** The arguments of the `@ApiExtension` that holds a root's example, as a template that keeps its lines. */
export function exampleArguments(xml: string): unknown[] {
  const lines = xml.split('\n').map((line) => stringLiteral(line).slice(1, -1));
  const text = lines.join('\n').replace(/`|\$(?=\{)/g, '\\$&');
  return ['x-xml-example', new Code(`\`${text}\``)];
}
