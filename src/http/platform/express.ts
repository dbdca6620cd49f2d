import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Hooks, Platform } from './platform.js';

interface Response extends ServerResponse {
  req: IncomingMessage & { originalUrl: string; next(error: unknown): void };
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
    let xml: Buffer | string | undefined;
    try {
      xml = body === undefined || body === null ? undefined : hooks.settle(this)?.(body);
    } catch (error) {
      // A handler with `@Res()` may send from a callback, where nothing would catch this.
      this.req.next(error);
      return this;
    }
    return xml === undefined ? json.call(this, body) : this.send(xml);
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
