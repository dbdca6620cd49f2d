import type { Rules } from '../codec/read/frame.js';
import { checkTolerate, rulesFor, type Tolerance } from '../codec/read/tolerance.js';
import { contradiction } from '../shape/names.js';
import type { ApiXmlBodyOptions } from './declarations.js';
import { resolveLimits, type Limits } from './limits.js';
import type { Payload } from './payload.js';

/** How one body is read: the module's options under the route's own. */
export interface BodyRules extends Rules {
  readonly limits: Limits;
  readonly toleratesLabel: boolean;
}

/** The route's own limits. @throws for a wrong limit or tolerance. */
export function checkBodyOptions({ limits, tolerate }: ApiXmlBodyOptions, where: string): Limits {
  checkTolerate(tolerate, where);
  return resolveLimits(limits, (option, problem) =>
    contradiction(where, `"${option}": ${problem}`),
  );
}

export function bodyRules(
  { options, model, where, isTyped }: Payload,
  module: { limits: Limits; tolerate?: readonly Tolerance[] },
): BodyRules {
  const tolerate = options.tolerate ?? module.tolerate ?? [];
  return {
    ...rulesFor(model.shape, isTyped ? tolerate : [], where, model.unnamed),
    limits: { ...module.limits, ...checkBodyOptions(options, where) },
    toleratesLabel: tolerate.includes('contentType'),
  };
}
