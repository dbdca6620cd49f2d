import { STATUS_CODES } from 'node:http';
import type { Schema } from '../shape/schema.js';

export const PROBLEM_TYPE = 'application/problem+xml';

/** The body of Nest's own errors. */
export const ERROR_SCHEMA: Schema = {
  type: 'object',
  xml: { name: 'error' },
  required: ['statusCode', 'message'],
  properties: {
    statusCode: { type: 'integer' },
    message: { oneOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }] },
    error: { type: 'string' },
  },
  additionalProperties: true,
};

/** RFC 9457, Appendix B. */
export const PROBLEM_SCHEMA: Schema = {
  type: 'object',
  xml: { name: 'problem', namespace: 'urn:ietf:rfc:7807' },
  properties: {
    type: { type: 'string', format: 'uri-reference' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    instance: { type: 'string', format: 'uri-reference' },
  },
  additionalProperties: true,
};

/** What Nest sends for an exception of this status that has a message. */
export function errorExample(status: number): object {
  if (status === 500) return { statusCode: status, message: 'Internal server error' };
  const phrase = STATUS_CODES[status] ?? 'Error';
  return { statusCode: status, message: phrase, error: phrase };
}

/** An error's body as problem details. A body that is problem details already keeps its members. */
export function toProblem(body: unknown, status: number): object {
  const plain: unknown = JSON.parse(JSON.stringify(body) ?? 'null');
  const isObject = typeof plain === 'object' && plain !== null && !Array.isArray(plain);
  const members = new Map<string, unknown>(isObject ? Object.entries(plain) : [['message', plain]]);
  /** Takes a member out if it is a string, as the RFC's own members must be. */
  const take = (key: string): string | undefined => {
    const value = members.get(key);
    if (typeof value !== 'string') return undefined;
    members.delete(key);
    return value;
  };
  const title = take('title') ?? STATUS_CODES[status];
  const message = members.get('message');
  let detail = take('detail') ?? take('message');
  if (Array.isArray(message) && !members.has('errors')) {
    members.delete('message');
    members.set('errors', message);
    if (message.every((item) => typeof item === 'string')) detail ??= message.join('; ');
  }
  const standard = {
    type: take('type') ?? 'about:blank',
    title,
    status,
    detail,
    instance: take('instance'),
  };
  for (const [key, said] of [
    ['statusCode', status],
    ['status', status],
    ['error', title],
  ] as const) {
    if (members.get(key) === said) members.delete(key);
  }
  const extensions = [...members].map(
    ([key, value]) =>
      [Object.hasOwn(standard, key) ? `${key}Value` : key, listsAsItems(value)] as const,
  );
  return { ...standard, ...Object.fromEntries(extensions) };
}

/** The RFC writes every array as `<i>` elements. */
function listsAsItems(value: unknown): unknown {
  if (Array.isArray(value)) return { i: value.map(listsAsItems) };
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, listsAsItems(member)]),
  );
}
