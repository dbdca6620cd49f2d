import {
  operationsOf,
  problemsOf,
  xmlContentOf,
  type OpenApiDocument,
  type Operation,
} from './document.js';

/**
 * A reply to check against the document.
 *
 * @example
 * const reply: XmlReply = { method: 'GET', path: '/products/1', status: 200, body: await response.text() };
 */
export interface XmlReply {
  method: string;
  /** The path that was requested, or its template, such as `/products/{id}`. */
  path: string;
  status: number;
  body: string | Uint8Array;
}

/**
 * Throws if a real XML reply differs from what the document says of it, even by one undeclared
 * element. The message gives the operation and the path of each difference.
 *
 * @example
 * const response = await fetch(`${url}/products/1`, { headers: { accept: 'application/xml' } });
 * verifyXmlResponse(document, { method: 'GET', path: '/products/1', status: response.status, body: await response.text() });
 */
export function verifyXmlResponse(
  document: OpenApiDocument,
  { method, path, status, body }: XmlReply,
): void {
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) {
    throw new TypeError(
      'verifyXmlResponse needs the body as text or bytes. With supertest, pass response.text.',
    );
  }
  const operation = findOperation(document, method.toLowerCase(), path);
  if (!operation) throw new Error(`${method.toUpperCase()} ${path} is not in the document.`);

  const { label, responses = {} } = operation;
  const key = [String(status), `${String(status)[0]}XX`, 'default'].find(
    (each) => each in responses,
  );
  if (!key) throw new Error(`${label} does not document the status ${status}.`);
  const content = xmlContentOf(document, responses[key]);
  if (content.length === 0)
    throw new Error(`${label} does not document XML for the status ${status}.`);

  const attempts = content.map(([, media]) => problemsOf(document, media, body, 'response'));
  if (attempts.some((problems) => problems.length === 0)) return;
  throw new Error(
    `The ${status} reply of ${label} differs from the document:\n- ${attempts[0].join('\n- ')}`,
  );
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
  const literals = template.split(/\{[^}]*\}/).map((text) => text.replace(/[^\w/]/g, '\\$&'));
  return new RegExp(`^${literals.join('[^/]+')}/?$`);
}
