import * as nest from '@nestjs/common';
import { isRecord } from '../../common/objects.js';

type BuiltInException = new (response: unknown, options: { cause: unknown }) => Error;

/**
 * A copy of one of Nest's exceptions, whose messages say which item they are about. An exception of
 * the app's own class is left as it is, since only the app knows how to make one.
 */
export function aboutItem(error: unknown, index: number, line: number | undefined): unknown {
  if (!(error instanceof nest.HttpException)) return error;
  const type = error.constructor;
  if (Reflect.get(nest, type.name) !== type) return error;

  const place = `Item at index ${index}${line === undefined ? '' : `, line ${line}`}`;
  const prefixed = (message: unknown): unknown => {
    if (Array.isArray(message)) return message.map(prefixed);
    return typeof message === 'string' ? `${place}: ${message}` : message;
  };
  // `ValidationPipe` can group its messages by property.
  const isGrouped = (message: unknown): message is Record<string, unknown> =>
    isRecord(message) && Object.values(message).every(Array.isArray);
  const given = error.getResponse();
  let response = prefixed(given);
  if (isRecord(given) && 'message' in given) {
    const message = isGrouped(given.message)
      ? Object.fromEntries(Object.entries(given.message).map(([key, all]) => [key, prefixed(all)]))
      : prefixed(given.message);
    response = { ...given, message };
  }
  const options = { cause: error.cause };
  const copy =
    type === nest.HttpException
      ? new nest.HttpException(response as string, error.getStatus(), options)
      : new (type as BuiltInException)(response, options);
  // It keeps whatever the app has added to the exception.
  return Object.assign(copy, error, { ...copy, message: copy.message });
}
