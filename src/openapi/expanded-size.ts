import type { PayloadModel } from '../route/payload-models.js';
import { componentName } from '../shape/schema.js';
import { EXPANDED_OBJECTS } from '../unpromised/swagger-ui/expand.js';

/** Whether `swaggerUiPlugin` may show only a part of the schema. */
export function isCutShort(model: PayloadModel): boolean {
  return expandsPast(model, EXPANDED_OBJECTS);
}

/** Whether the schema has more objects than this once every reference, but for cycles, is expanded. */
export function expandsPast({ schema, schemas }: PayloadModel, limit: number): boolean {
  const above = new Set<string>();
  let size = 0;
  const passes = (node: unknown): boolean => {
    if (typeof node !== 'object' || node === null) return false;
    if (!Array.isArray(node) && ++size > limit) return true;
    const { $ref } = node as { $ref?: unknown };
    const name = typeof $ref === 'string' ? componentName($ref) : undefined;
    if (name !== undefined && !above.has(name)) {
      above.add(name);
      if (passes(schemas[name])) return true;
      above.delete(name);
    }
    return Object.values(node).some(passes);
  };
  return passes(schema);
}
