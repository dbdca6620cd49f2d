import type { ReadRules } from '../codec/read/rules.js';
import { rulesFor } from '../codec/read/tolerance.js';
import { resolveLimits, type Limits } from '../options/limits.js';
import type { ReadOptions } from '../options/read.js';
import type { Payload } from './payload.js';

/** How one body is read: the module's options under the route's own. */
export interface BodyRules extends ReadRules {
  readonly limits: Limits;
  readonly toleratesLabel: boolean;
}

export function bodyRules(
  { options, model, where, isTyped }: Payload,
  module: ReadOptions & { limits: Limits },
): BodyRules {
  const tolerate = options.tolerate ?? module.tolerate ?? [];
  const undeclared = options.undeclared ?? module.undeclared;
  // The other tolerances compare with a type.
  const untyped = { tolerate: tolerate.filter((each) => each === 'entities') };
  return {
    ...rulesFor(model.shape, isTyped ? { tolerate, undeclared } : untyped, where, model.unnamed),
    isRequest: true,
    limits: { ...module.limits, ...resolveLimits(options.limits) },
    toleratesLabel: tolerate.includes('contentType'),
  };
}
