// We rely on `res.json` ending in `res.send(text)`. We tell Express's own `json` from an app's by
// finding "json replacer" in its source. If that ever fails, XML is written from the parsed JSON,
// which is only slower.

export interface JsonResponse {
  json: (this: this, body: unknown) => unknown;
  send: (this: this, body: unknown) => unknown;
}

const known = new WeakMap<object, boolean>();

export function isExpressOwn(json: (body: never) => unknown): boolean {
  const isOwn = known.get(json) ?? /get\(.json replacer.\)/.test(String(json));
  known.set(json, isOwn);
  return isOwn;
}

/** Hands the next thing that is sent to `use`, in place of sending it. */
export function captureSend(response: JsonResponse, use: (text: unknown) => unknown): void {
  const { send } = response;
  response.send = (text) => {
    response.send = send;
    return use(text);
  };
}
