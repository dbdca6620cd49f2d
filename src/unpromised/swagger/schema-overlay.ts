// `@ApiSchema` promises a name and a description. We rely on Swagger laying every option of a
// class's last `@ApiSchema` over the schema that it generates, and on it reading them only then.
import type { Type } from '@nestjs/common';
import { ApiSchema } from '@nestjs/swagger';
import { ownSchemaOptions } from './metadata.js';

/** Keywords that replace the generated ones. Changes show in every schema made afterwards. */
export type Overlay = Record<string, unknown>;

/** Gives the class an overlay, which starts as a copy of its own options. */
export function addOverlay(type: Type): Overlay {
  const overlay = { ...ownSchemaOptions(type) };
  ApiSchema(overlay)(type);
  return overlay;
}

/** A class that Swagger publishes as this schema. Only a class can bring in a component. */
export function standIn(name: string, schema: { type?: unknown; properties?: unknown }): Type {
  const model = class {};
  const unset =
    schema.type === 'object' && schema.properties ? {} : { type: undefined, properties: undefined };
  ApiSchema({ ...unset, ...schema, name })(model);
  return model;
}
