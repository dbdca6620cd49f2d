// We rely on how Nest skips a route on Express: by the adapter's version filter, and by
// matching the host name with path-to-regexp. A body has to be parsed before either has run.
import { Controller, Version } from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig } from '@nestjs/core';
import { pathToRegexp } from 'path-to-regexp';
import { keySetBy, read } from './metadata.js';
import type { Site } from './routing.js';

type VersionValue = Parameters<AbstractHttpAdapter['applyVersionFilter']>[1];

const VERSION = keySetBy(Version('probe'));
const HOST = keySetBy(
  (_target, _key, { value }) => void Controller({ host: 'probe' })(value as () => void),
  (value) => value === 'probe',
);

/**
 * Whether a request that matches the handler's path is for it, rather than for another version or
 * host.
 */
export function routeFilter(
  { controller, handler }: Site,
  adapter: AbstractHttpAdapter,
  config: ApplicationConfig,
): (request: object) => boolean {
  const versioning = config.getVersioning();
  const version =
    read<VersionValue>(VERSION, handler) ??
    read<VersionValue>(VERSION, controller) ??
    versioning?.defaultVersion;
  const byVersion =
    versioning && version ? adapter.applyVersionFilter(() => true, version, versioning) : undefined;
  let hosts: RegExp[] | undefined;

  return (request) => {
    hosts ??= [read<string | RegExp | (string | RegExp)[]>(HOST, controller) || []]
      .flat()
      .map((host) => (typeof host === 'string' ? pathToRegexp(host).regexp : host));
    const name = hosts.length > 0 ? String(adapter.getRequestHostname(request) ?? '') : undefined;
    if (name !== undefined && !hosts.some((host) => name.match(host))) return false;
    return !byVersion || (byVersion(request, {}, () => false) as unknown) === true;
  };
}
