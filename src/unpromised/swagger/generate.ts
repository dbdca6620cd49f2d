// We rely on `generateSchema` not reading a property's class if its name is among the schemas that it
// is given, even with no value. If it did read it, start-up would be slower, and the result the same.
import type { Type } from '@nestjs/common';
import { generateSchema } from '@nestjs/swagger';

/** The schemas of a class and of all that it leads to, apart from those that are known. */
export function generateNewSchemas(type: Type, known: readonly string[]): [string, object][] {
  const skipped = Object.fromEntries(known.map((name) => [name, undefined as never]));
  const { schemas } = generateSchema(type, skipped);
  return Object.entries(schemas).filter(([name]) => !Object.hasOwn(skipped, name));
}
