import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Hooks, Platform } from './platform.js';

interface Response extends ServerResponse {
  req: IncomingMessage & { originalUrl: string };
  json: (this: Response, body: unknown) => unknown;
  send(body: Buffer | string): unknown;
}

interface Layer {
  route?: { methods: Record<string, boolean>; stack: { handle: object }[] };
  match(path: string): unknown;
}

interface Application {
  response: Response;
  router: { stack: Layer[] };
  get(setting: 'json replacer'): ((key: string, value: unknown) => unknown) | undefined;
}

export function expressPlatform(adapter: AbstractHttpAdapter, hooks: Hooks): Platform {
  const app = adapter.getInstance<Application>();
  // `app.response` is Express's own way to change the responses of one app.
  const { json } = app.response;
  app.response.json = function (body) {
    const encode = body === undefined ? undefined : hooks.settle(this);
    return encode ? this.send(encode(body)) : json.call(this, body);
  };

  return {
    sendsStrings: false,
    expectXml: () => undefined,
    unreadBody(request) {
      const stream = request as IncomingMessage;
      return stream.readableDidRead || stream.readableEnded
        ? undefined
        : { stream, isInflated: false };
    },
    findEndpoint(reply) {
      const { method = '', originalUrl } = (reply as Response).req;
      const verb = method === 'HEAD' ? 'get' : method.toLowerCase();
      const [path] = originalUrl.split('?');
      for (const layer of app.router.stack) {
        const { route } = layer;
        const endpoint = route?.methods[verb] && hooks.endpointBehind(route.stack[0].handle);
        if (endpoint && matches(layer, path)) return endpoint;
      }
      return undefined;
    },
    skipsHooks: () => false,
    visiblePart(value) {
      const replacer = app.get('json replacer');
      return replacer ? (JSON.parse(JSON.stringify(value, replacer) ?? 'null') as unknown) : value;
    },
    setHeader: (reply, name, value) => void (reply as Response).setHeader(name, value),
    send: (reply, content) => (reply as Response).send(content),
  };
}

function matches(layer: Layer, path: string): boolean {
  try {
    return Boolean(layer.match(path));
  } catch {
    // The path fits, but a parameter in it cannot be decoded, which is the error being sent.
    return true;
  }
}
