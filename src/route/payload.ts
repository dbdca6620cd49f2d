import type { Type } from '@nestjs/common';
import { sampleOf } from '../codec/example/sample.js';
import { checkDeclaredNames } from '../codec/write/fit-charset.js';
import type { DescribedType } from '../model/described-type.js';
import { inEnvelope, type Envelope } from '../model/envelope.js';
import { hasXmlHints } from '../model/has-xml-hints.js';
import { rootSchema } from '../model/root-schema.js';
import { describeType, hasType, type TypeSource } from '../model/type-source.js';
import { buildShape } from '../shape/build.js';
import { dialectOf, withDialect } from '../shape/dialect.js';
import type { Shape } from '../shape/nodes.js';
import type { Schema, Schemas } from '../shape/schema.js';
import { kindOf, Viewer } from '../shape/view.js';
import { isModel } from '../unpromised/swagger/metadata.js';
import { checkDialect } from './check-dialect.js';
import type { ApiXmlBodyOptions, ApiXmlResponseOptions } from './declarations.js';

export interface PayloadModel extends DescribedType {
  /** What the docs publish for XML, and the only source of the Shape. */
  readonly xmlSchema: Schema;
  readonly shape: Shape;
  /** For a body: whether nobody named the root, and a root list's items, so that any name will do. */
  readonly unnamed: { readonly root: boolean; readonly items: boolean };
  /** Why a type that was only inferred could not be used. */
  readonly problem?: string;
}

/** By envelope, by the schemas of a class, and by how the route names it. */
const models = new WeakMap<object, WeakMap<Schemas, Map<string, PayloadModel>>>();
const NO_ENVELOPE = {};

/** The body of a route's request, or of its replies of one status. */
export class Payload {
  private built: PayloadModel | undefined;
  private variants: WeakMap<Type, Payload>[] | undefined;

  constructor(
    /** `Controller.method`, for messages. */
    readonly where: string,
    readonly direction: 'request' | 'response',
    readonly options: Omit<ApiXmlResponseOptions & ApiXmlBodyOptions, keyof TypeSource>,
    readonly source: TypeSource,
    /** Declared with our own decorator, rather than inferred from Swagger's. */
    readonly isExplicit: boolean,
    private readonly nearby: readonly Type[],
    private readonly envelope?: Envelope,
  ) {}

  get isEnveloped(): boolean {
    return this.envelope !== undefined;
  }

  /** The route's value where the Shape has it: in the envelope, if there is one. */
  inPlace(value: unknown): unknown {
    return this.envelope ? { [this.envelope.key]: value } : value;
  }

  /** An example of the route's value as the client gets it. */
  wrap(value: unknown): unknown {
    if (!this.envelope) return value;
    return {
      ...(sampleOf(this.model.shape, this.direction) as object),
      [this.envelope.key]: value,
    };
  }

  /** For a payload with no type: the same with the class of this value or its items, if that has XML hints. */
  typedLike(value: unknown): Payload {
    const isArray = Array.isArray(value);
    const items: readonly unknown[] = isArray ? value : [value];
    const type = classOf(items[0]);
    if (!isModel(type) || !items.every((item) => classOf(item) === type)) return this;
    const known = (this.variants ??= [new WeakMap(), new WeakMap()])[Number(isArray)];
    if (!known.has(type)) {
      const { where, direction, options, nearby, envelope } = this;
      const source = { type, isArray };
      known.set(
        type,
        hasXmlHints(type)
          ? new Payload(where, direction, options, source, false, nearby, envelope)
          : this,
      );
    }
    return known.get(type) as Payload;
  }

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
    if (source.type === undefined || described.models.length === 0) return this.modelOf(described);

    // Routes with the same class and root share one Shape, and so one writer and reader.
    const envelope = this.envelope ?? NO_ENVELOPE;
    const byClass = models.get(envelope) ?? new WeakMap<Schemas, Map<string, PayloadModel>>();
    const known = byClass.get(described.schemas) ?? new Map<string, PayloadModel>();
    const id = JSON.stringify([described.schema, this.options.root, dialectOf(this.options)]);
    const model = known.get(id) ?? this.modelOf(described);
    models.set(envelope, byClass.set(described.schemas, known.set(id, model)));
    return model;
  }

  private modelOf(value: DescribedType): PayloadModel {
    const { direction, envelope, where } = this;
    const { root } = this.options;
    const { name, item } =
      typeof root === 'string' ? { name: root, item: undefined } : (root ?? {});
    const { forXml, ...described } = envelope
      ? inEnvelope(value, envelope, item, where)
      : { ...value, forXml: value.forXml ?? value.schema };
    const { schemas } = described;
    const xmlSchema = withDialect(
      rootSchema(forXml, schemas, root, direction, where),
      this.options,
    );

    const viewer = new Viewer(forXml, schemas, '3.1.0');
    const view = viewer.view([forXml], where);
    const items = kindOf(view) === 'array' ? viewer.view(view.items, where) : undefined;
    const unnamed = {
      root: (name ?? view.xml.name ?? view.members) === undefined,
      items: items !== undefined && (item ?? items.xml.name ?? items.members) === undefined,
    };
    const shape = buildShape(xmlSchema, { schemas });
    checkDialect(shape.dialect, where);
    checkDeclaredNames(shape, where);
    return { ...described, xmlSchema, shape, unnamed };
  }
}

function classOf(value: unknown): unknown {
  const prototype =
    typeof value === 'object' && value ? (Object.getPrototypeOf(value) as object | null) : null;
  return prototype?.constructor;
}
