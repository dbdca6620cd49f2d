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
 * Checks every XML example in an OpenAPI document against its schema, whether it was generated or
 * you wrote it. If any does not fit, it throws an error that lists each fault with its operation
 * and its path.
 *
 * @example
 * ```ts
 *   import type { INestApplication } from '@nestjs/common';
 *   import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
 *   import { verifyXmlDocument } from 'nestjs-xml/testing';
 *
 *   function checkExamples(app: INestApplication) {
 *     verifyXmlDocument(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
 *   }
 * ```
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
