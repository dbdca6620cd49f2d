import {
  operationsOf,
  problemsOf,
  xmlContentOf,
  type OpenApiDocument,
  type Operation,
} from './document.js';

/**
 * The reply that `verifyXmlResponse` checks, with the request that it answers.
 *
 * @example
 * ```ts
 *   import type { XmlReply } from 'nestjs-xml/testing';
 *
 *   const reply: XmlReply = { method: 'GET', path: '/note', status: 200, body: '<note>Hi</note>' };
 * ```
 */
export interface XmlReply {
  /** The HTTP method of the request, in any letter case. */
  method: string;
  /** The path that was requested, or its template, such as `/products/{id}`. */
  path: string;
  /** The status of the reply. */
  status: number;
  /** The XML of the reply. With supertest, pass `response.text`. */
  body: string | Uint8Array;
}

/**
 * Checks a real XML reply against what the OpenAPI document says of it. If they differ, even by one
 * undeclared element, it throws an error that gives the operation and the path of the difference.
 *
 * @example
 * ```ts
 *   import type { OpenAPIObject } from '@nestjs/swagger';
 *   import { verifyXmlResponse } from 'nestjs-xml/testing';
 *
 *   async function checkProduct(document: OpenAPIObject, url: string) {
 *     const path = '/products/1';
 *     const response = await fetch(url + path, { headers: { accept: 'application/xml' } });
 *     const body = await response.text();
 *     verifyXmlResponse(document, { method: 'GET', path, status: response.status, body });
 *   }
 * ```
 */
export function verifyXmlResponse(document: OpenApiDocument, reply: XmlReply): void {
  const { method, path, status, body } = reply;
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) {
    throw new TypeError(
      'verifyXmlResponse needs the body as text or bytes. With supertest, pass response.text.',
    );
  }
  const operation = findOperation(document, method.toLowerCase(), path);
  if (!operation)
    throw new Error(
      `${method.toUpperCase()} ${path} is not in the document. Check the method and the path, with any global prefix.`,
    );

  const { label, responses = {} } = operation;
  const key = [String(status), `${String(status)[0]}XX`, 'default'].find(
    (each) => each in responses,
  );
  if (!key)
    throw new Error(`${label} does not document the status ${status}. ${howToDocument(status)}`);
  const content = xmlContentOf(document, responses[key]);
  if (content.length === 0)
    throw new Error(
      `${label} does not document XML for the status ${status}. ${howToDocument(status)}`,
    );

  const attempts = content.map(([, media]) => problemsOf(document, media, body, 'response'));
  if (attempts.some((problems) => problems.length === 0)) return;
  throw new Error(
    `The ${status} reply of ${label} differs from the document:\n- ${attempts[0].join('\n- ')}`,
  );
}

/** The Swagger CLI plugin infers no return type once a handler has `@ApiXmlResponse`. */
function howToDocument(status: number): string {
  return status < 400
    ? `Add @ApiXmlResponse({ status: ${status}, type: Item }) to its handler, with the type that it returns.`
    : `Add @ApiXmlResponse({ status: ${status} }) to its handler, with a "type" if an exception filter changes the body. If the Swagger CLI plugin infers its return type, state that too, as in @ApiXmlResponse({ type: Item }), because the plugin infers none for a handler with @ApiXmlResponse.`;
}

/** As OpenAPI says, a concrete path wins over a templated one. */
function findOperation(
  document: OpenApiDocument,
  method: string,
  path: string,
): Operation | undefined {
  const [requested] = path.replace(/^https?:\/\/[^/]+/, '').split(/[?#]/);
  const parameters = ({ template }: Operation): number => template.split('{').length;
  return operationsOf(document)
    .filter(
      (operation) =>
        operation.method === method && patternOf(operation.template).test(requested || '/'),
    )
    .sort(
      (a, b) =>
        Number(b.template === requested) - Number(a.template === requested) ||
        parameters(a) - parameters(b),
    )
    .at(0);
}

function patternOf(template: string): RegExp {
  const literals = template.split(/\{[^}]*\}/).map((text) => RegExp.escape(text));
  return new RegExp(`^${literals.join('[^/]+')}/?$`);
}
