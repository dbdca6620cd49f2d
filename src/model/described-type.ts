import type { Type } from '@nestjs/common';
import type { Schema, Schemas } from '../shape/schema.js';

/** The components that a type needs. */
export interface Components {
  readonly schemas: Schemas;
  /** The classes that they come from. */
  readonly models: readonly Type[];
}

/** A type as OpenAPI describes it. */
export interface DescribedType extends Components {
  readonly schema: Schema;
  /** What XML is made from, where that is not `schema`. */
  readonly forXml?: Schema;
}
