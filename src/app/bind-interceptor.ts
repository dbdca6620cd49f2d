import type { ApplicationConfig } from '@nestjs/core';
import { Endpoint } from '../http/core/endpoint.js';
import { XmlInterceptor } from '../http/xml.interceptor.js';
import type { Settings } from '../options/module.js';
import { NEGOTIATES, type Route } from '../route/route.js';
import type { Warnings } from '../route/warnings.js';
import { bindInnermost, bindOutermost, interceptorsOn } from '../unpromised/nest/interceptors.js';
import type { Site } from '../unpromised/nest/routing.js';

/** Unlike one that an app binds, this one makes no route XML, so another app may share the controller. */
const interceptor = Object.assign(new XmlInterceptor(), { [NEGOTIATES]: false });

const isOurs = (each: object | undefined): boolean => each instanceof XmlInterceptor;

/** Makes sure that `XmlInterceptor` runs before the app's interceptors, which never see a refused JSON body either. */
export function bind(
  site: Site,
  route: Route,
  settings: Settings,
  config: ApplicationConfig,
  warnings: Warnings,
): Endpoint {
  const all = interceptorsOn(site, config);
  const theirs = all.filter((each) => !isOurs(each));
  const endpoint = new Endpoint(route, settings, theirs, warnings);
  if (!isOurs(all[0])) bindOutermost(interceptor, site, config);
  if (endpoint.watchesResult && theirs.length > 0 && !isOurs(all.at(-1)))
    bindInnermost(interceptor, site);
  return endpoint;
}
