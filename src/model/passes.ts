// How the schema that Swagger generates for a class becomes the one that is published.
// docs/architecture.md lists these passes too.
import type { Type } from '@nestjs/common';
import type { Schema, Schemas } from '../shape/schema.js';
import { stateComponentNames } from '../shape/state-names.js';
import { schemaName } from '../unpromised/swagger/metadata.js';
import { applyDecorators } from './apply-decorators.js';
import { applyClassDefaults } from './class-defaults.js';
import { rootHints } from './hints.js';
import { repeatNames } from './repeat-names.js';

/** @param schemas all components, for following references */
type Pass = (schema: Schema, type: Type, schemas: Schemas) => Schema;

export const PASSES: Readonly<Record<string, Pass>> = {
  applyDecorators,
  applyClassDefaults: (schema, type, schemas) =>
    applyClassDefaults(schema, rootHints(type), schemas, type.name),
  stateComponentNames: (schema, type, schemas) => stateComponentNames(schema, schemas, type.name),
  repeatNames: (schema, type, schemas) => repeatNames(schema, schemas, type.name),
};

/** Rewrites the classes' entries in `schemas`. A pass does all classes before the next begins, as it reads those that a class refers to. */
export function runPasses(types: readonly Type[], schemas: Schemas): void {
  for (const pass of Object.values(PASSES))
    for (const type of types) {
      const name = schemaName(type);
      schemas[name] = pass(schemas[name], type, schemas);
    }
}
