// We rely on Swagger UI handing its plugins these parts of itself.
import type { Json } from './json.js';

export type Resolve = (
  document: Json,
  path: string[],
  options: unknown,
) => Promise<{ spec: unknown }>;

export interface System {
  fn: { resolveSubtree?: Resolve };
  specSelectors: { specJS(): Json };
  layoutSelectors: { isShown(path: string[], otherwise: boolean): boolean };
}
