import type { Type } from '@nestjs/common';
import { sampleOf } from '../codec/example/sample.js';
import { hasXmlHints } from '../model/has-xml-hints.js';
import { hasType, type TypeSource } from '../model/type-source.js';
import type { Envelope, ErrorStyle } from '../options/module.js';
import type { ApiXmlBodyOptions, ApiXmlResponseOptions } from '../options/route.js';
import { isModel } from '../unpromised/swagger/metadata.js';
import { PayloadModels, type PayloadModel } from './payload-models.js';
import { payloadPolicies, type PayloadPolicies } from './policies.js';

/** What a payload takes from its app. */
export interface PayloadContext {
  readonly models: PayloadModels;
  readonly errors?: ErrorStyle;
  /** Set if the app wraps this payload's value. */
  readonly envelope?: Envelope;
}

/** The body of a route's request, or of its replies of one status. */
export class Payload {
  readonly isTyped: boolean;
  readonly policies: PayloadPolicies;
  private built: PayloadModel | undefined;
  private variants: WeakMap<Type, Payload>[] | undefined;

  constructor(
    /** `Controller.method`, for messages. */
    readonly where: string,
    readonly direction: 'request' | 'response',
    readonly options: Omit<ApiXmlResponseOptions & ApiXmlBodyOptions, keyof TypeSource>,
    readonly source: TypeSource,
    /** Declared with our own decorator, rather than inferred from Swagger's. */
    isDeclared: boolean,
    private readonly nearby: readonly Type[],
    private readonly context: PayloadContext = { models: new PayloadModels() },
  ) {
    this.isTyped = hasType(source);
    this.policies = payloadPolicies(isDeclared, direction, source, context.errors);
  }

  get isEnveloped(): boolean {
    return this.context.envelope !== undefined;
  }

  get envelopeKey(): string | undefined {
    return this.context.envelope?.key;
  }

  /** The route's value where the Shape has it: in the envelope, if there is one. */
  inPlace(value: unknown): unknown {
    const { envelope } = this.context;
    return envelope ? { [envelope.key]: value } : value;
  }

  /** An example of the route's value as the client gets it. */
  wrap(value: unknown): unknown {
    const { envelope } = this.context;
    if (!envelope) return value;
    return {
      ...(sampleOf(this.model.shape, this.direction) as object),
      [envelope.key]: value,
    };
  }

  /**
   * A handler with no declared type may still return instances of a class with XML decorators.
   * This gives a payload of that class, or of a list of it. For any other value it gives this payload.
   */
  typedLike(value: unknown): Payload {
    const isArray = Array.isArray(value);
    const items: readonly unknown[] = isArray ? value : [value];
    const type = classOf(items[0]);
    if (!isModel(type) || !items.every((item) => classOf(item) === type)) return this;
    const known = (this.variants ??= [new WeakMap(), new WeakMap()])[Number(isArray)];
    if (!known.has(type)) {
      const { where, direction, options, nearby, context } = this;
      const source = { type, isArray };
      known.set(
        type,
        hasXmlHints(type)
          ? new Payload(where, direction, options, source, false, nearby, context)
          : this,
      );
    }
    return known.get(type) as Payload;
  }

  /** @throws if a declared type cannot be XML. For an inferred one it gives the model of no type. */
  get model(): PayloadModel {
    try {
      return (this.built ??= this.build(this.source));
    } catch (error) {
      if (this.policies.failsOnMistakes) throw error;
      return (this.built = { ...this.build({}), problem: (error as Error).message });
    }
  }

  private build(source: TypeSource): PayloadModel {
    const { where, direction, options, nearby, context } = this;
    const { envelope, models } = context;
    return models.of(source, { where, direction, options, nearby, envelope });
  }
}

function classOf(value: unknown): unknown {
  const prototype =
    typeof value === 'object' && value ? (Object.getPrototypeOf(value) as object | null) : null;
  return prototype?.constructor;
}
