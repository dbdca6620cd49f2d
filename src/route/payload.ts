import type { Type } from '@nestjs/common';
import { rootSchema } from '../model/root-schema.js';
import {
  describeType,
  hasType,
  type DescribedType,
  type TypeSource,
} from '../model/type-source.js';
import { buildShape } from '../shape/build.js';
import type { Shape } from '../shape/nodes.js';
import type { Schema, Schemas } from '../shape/schema.js';
import type { ApiXmlBodyOptions, ApiXmlResponseOptions } from './declarations.js';

export interface PayloadModel extends DescribedType {
  /** What the docs publish for XML, and the only source of the Shape. */
  readonly xmlSchema: Schema;
  readonly shape: Shape;
  /** Why a type that was only inferred could not be used. */
  readonly problem?: string;
}

const models = new WeakMap<Schemas, Map<string, PayloadModel>>();

/** The body of a route's request, or of its replies of one status. */
export class Payload {
  private built: PayloadModel | undefined;

  constructor(
    /** `Controller.method`, for messages. */
    readonly where: string,
    readonly direction: 'request' | 'response',
    readonly options: Omit<ApiXmlResponseOptions & ApiXmlBodyOptions, keyof TypeSource>,
    readonly source: TypeSource,
    /** Declared with our own decorator, rather than inferred from Swagger's. */
    readonly isExplicit: boolean,
    private readonly nearby: readonly Type[],
  ) {}

  get isTyped(): boolean {
    return hasType(this.source);
  }

  /** @throws if an explicit type contradicts itself. An inferred one gives way to no type at all. */
  get model(): PayloadModel {
    try {
      return (this.built ??= this.build(this.source));
    } catch (error) {
      if (this.isExplicit) throw error;
      return (this.built = { ...this.build({}), problem: (error as Error).message });
    }
  }

  private build(source: TypeSource): PayloadModel {
    const { direction, nearby, where } = this;
    const described = describeType(
      source,
      direction === 'request' ? 'input' : 'output',
      { models: nearby },
      where,
    );
    const { schemas } = described;
    const build = (): PayloadModel => {
      const xmlSchema = rootSchema(described.schema, schemas, this.options.root, direction, where);
      return { ...described, xmlSchema, shape: buildShape(xmlSchema, { schemas }) };
    };
    if (source.type === undefined || described.models.length === 0) return build();

    // Routes with the same class and root share one Shape, and so one writer and reader.
    const known = models.get(schemas) ?? new Map<string, PayloadModel>();
    const id = JSON.stringify([described.schema, this.options.root]);
    const model = known.get(id) ?? build();
    models.set(schemas, known.set(id, model));
    return model;
  }
}
