import type { Type } from '@nestjs/common';
import { standaloneClasses, type ClassSchemas } from '../model/class-schemas.js';
import type { DescribedType } from '../model/described-type.js';
import { inEnvelope } from '../model/envelope.js';
import { rootSchema } from '../model/root-schema.js';
import { describeType, type TypeSource } from '../model/type-source.js';
import type { Envelope } from '../options/module.js';
import type { RootOption } from '../options/root.js';
import type { Dialect } from '../options/write.js';
import { buildShape } from '../shape/build.js';
import { ShapeCache } from '../shape/cache.js';
import { dialectOf, withDialect } from '../shape/dialect.js';
import type { Shape } from '../shape/nodes.js';
import type { Schema, Schemas } from '../shape/schema.js';
import { kindOf, Viewer } from '../shape/view.js';
import { checkDialect } from './check-dialect.js';

/** A payload's type, resolved. */
export interface PayloadModel extends DescribedType {
  /** What the docs publish for XML, and the only source of the Shape. */
  readonly xmlSchema: Schema;
  readonly shape: Shape;
  /** For a body: whether nobody named the root, and a root list's items, so that any name will do. */
  readonly unnamed: { readonly root: boolean; readonly items: boolean };
  /** Why a type that was only inferred could not be used. */
  readonly problem?: string;
}

/** All that bears on a payload's model, apart from its type. */
interface Use {
  readonly where: string;
  readonly direction: 'request' | 'response';
  readonly options: Dialect & { root?: RootOption };
  /** The route's `@ApiExtraModels`. */
  readonly nearby: readonly Type[];
  readonly envelope?: Envelope;
}

/** Resolves the types of one app's payloads. Routes that use a class in the same way share one model. */
export class PayloadModels {
  /** By the components of a class, and by how a route uses it. */
  private readonly known = new WeakMap<Schemas, Map<string, PayloadModel>>();
  private readonly shapes = new ShapeCache();

  constructor(readonly classes: ClassSchemas = standaloneClasses) {}

  of(source: TypeSource, use: Use): PayloadModel {
    const { where, direction, options, nearby, envelope } = use;
    const side = direction === 'request' ? 'input' : 'output';
    const described = describeType(source, side, { classes: this.classes, models: nearby }, where);
    if (source.type === undefined || described.models.length === 0)
      return this.build(described, use);

    const byUse = this.known.get(described.schemas) ?? new Map<string, PayloadModel>();
    const id = JSON.stringify([described.schema, options.root, dialectOf(options), !envelope]);
    const model = byUse.get(id) ?? this.build(described, use);
    this.known.set(described.schemas, byUse.set(id, model));
    return model;
  }

  private build(value: DescribedType, { where, direction, options, envelope }: Use): PayloadModel {
    const { root } = options;
    const { name, item } =
      typeof root === 'string' ? { name: root, item: undefined } : (root ?? {});
    const { forXml, ...described } = envelope
      ? inEnvelope(value, envelope, item, this.classes, where)
      : { ...value, forXml: value.forXml ?? value.schema };
    const { schemas } = described;
    const xmlSchema = withDialect(rootSchema(forXml, schemas, root, direction, where), options);

    const viewer = new Viewer(forXml, schemas, '3.1.0');
    const view = viewer.view([forXml], where);
    const items = kindOf(view) === 'array' ? viewer.view(view.items, where) : undefined;
    const unnamed = {
      root: (name ?? view.xml.name ?? view.members) === undefined,
      items: items !== undefined && (item ?? items.xml.name ?? items.members) === undefined,
    };
    const shape = buildShape(xmlSchema, { schemas, cache: this.shapes });
    checkDialect(shape, where);
    return { ...described, xmlSchema, shape, unnamed };
  }
}
