import type { ApplicationConfig } from '@nestjs/core';
import type { Endpoint } from '../http/core/endpoint.js';
import { streamBodies } from '../http/request/request-items.js';
import { streamedListOf } from '../route/streamed-list.js';
import { pipesOn } from '../unpromised/nest/pipes.js';
import type { Site } from '../unpromised/nest/routing.js';
import { unpipedParameters } from '../unpromised/nest/unpiped-parameter.js';

/** Finds the list and the pipes of a route with `stream`. @throws if its items cannot be streamed */
export function bindStream(site: Site, endpoint: Endpoint, config: ApplicationConfig): void {
  const payload = endpoint.route.body?.payload;
  if (!payload?.options.stream) return;
  const [own] = unpipedParameters(site.controller, site.method);
  streamBodies(endpoint, {
    list: streamedListOf(payload, own.length > 0),
    pipesFor: pipesOn(site, own, config),
  });
}
