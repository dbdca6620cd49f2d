import type { Direction } from '../shape/occurs.js';
import {
  operationsOf,
  problemsOf,
  resolve,
  xmlContentOf,
  type MediaTypeObject,
  type OpenApiDocument,
} from './document.js';

/**
 * Throws if any XML example of an OpenAPI document, generated or hand-written, does not fit its
 * schema. The message lists each fault with its operation and path.
 *
 * @example
 * it('has true XML examples', () => verifyXmlDocument(SwaggerModule.createDocument(app, config)));
 */
export function verifyXmlDocument(document: OpenApiDocument): void {
  const problems: string[] = [];
  const verify = (holder: object | undefined, direction: Direction, place: string): void => {
    for (const [type, media] of xmlContentOf(document, holder)) {
      for (const [name, example] of examplesOf(document, media)) {
        const found = problemsOf(document, media, example, direction);
        problems.push(...found.map((problem) => `${place}, ${type}, ${name}: ${problem}`));
      }
    }
  };
  for (const { label, requestBody, responses = {} } of operationsOf(document)) {
    verify(requestBody, 'request', `${label}, request body`);
    for (const [status, response] of Object.entries(responses))
      verify(response, 'response', `${label}, response ${status}`);
  }
  if (problems.length > 0)
    throw new Error(`XML examples do not fit their schemas:\n- ${problems.join('\n- ')}`);
}

function examplesOf(
  document: OpenApiDocument,
  { example, examples = {} }: MediaTypeObject,
): [string, unknown][] {
  const named = Object.entries(examples).flatMap(([name, each]): [string, unknown][] => {
    const { value, serializedValue } = resolve(document, each);
    return [...new Set([value, serializedValue])].map((one) => [`example "${name}"`, one]);
  });
  return [['example', example] as [string, unknown], ...named].filter(
    ([, value]) => value !== undefined,
  );
}
