import type { ReadRules } from '../codec/read/rules.js';
import { checkReadOptions, rulesFor, type ReadOptions } from '../codec/read/tolerance.js';
import { setupError } from '../common/setup-error.js';
import type { ApiXmlBodyOptions } from '../options/route.js';
import { resolveLimits, type Limits } from '../options/limits.js';
import type { Payload } from './payload.js';

/** How one body is read: the module's options under the route's own. */
export interface BodyRules extends ReadRules {
  readonly limits: Limits;
  readonly toleratesLabel: boolean;
}

/** The route's own limits. @throws for a wrong option. */
export function checkBodyOptions(options: ApiXmlBodyOptions, where: string): Limits {
  checkReadOptions(options, where);
  return resolveLimits(options.limits, (option, problem) =>
    setupError(where, `"${option}": ${problem}`),
  );
}

export function bodyRules(
  { options, model, where, isTyped }: Payload,
  module: ReadOptions & { limits: Limits },
): BodyRules {
  const tolerate = options.tolerate ?? module.tolerate ?? [];
  const undeclared = options.undeclared ?? module.undeclared;
  return {
    ...rulesFor(model.shape, isTyped ? { tolerate, undeclared } : {}, where, model.unnamed),
    limits: { ...module.limits, ...checkBodyOptions(options, where) },
    toleratesLabel: tolerate.includes('contentType'),
  };
}
