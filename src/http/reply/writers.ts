import { quote, XmlWriteError } from '../../codec/errors.js';
import { jsonValue } from '../../codec/json-value.js';
import { findCopiedInstances } from '../../codec/write/copied-instances.js';
import {
  isEnvelope,
  keysInPlaceOf,
  lacksEnvelope,
  withoutEnvelopeKey,
} from '../../codec/write/undeclared-envelope.js';
import type { OnTypeMismatch } from '../../codec/write/write-state.js';
import { Writer } from '../../codec/write/writer.js';
import type { Dialect, WriteOptions } from '../../options/write.js';
import { ERROR_SCHEMA, PROBLEM_SCHEMA, toProblem } from '../../route/error-schemas.js';
import type { Payload } from '../../route/payload.js';
import type { Warnings } from '../../route/warnings.js';
import { writeWarnings } from '../../route/write-warnings.js';
import { buildShape } from '../../shape/build.js';
import { dialectOf } from '../../shape/dialect.js';
import { elementsOf, type Shape } from '../../shape/nodes.js';

const MIRROR = buildShape(ERROR_SCHEMA);
const UNTYPED_ERROR = buildShape({ xml: { name: 'error' } });
const PROBLEM = buildShape(PROBLEM_SCHEMA);

/** The writers of one app, each made on first use. */
export class Writers {
  private readonly writers = new WeakMap<Shape, Writer>();
  private readonly envelopes = new WeakMap<Shape, Shape>();
  private readonly listeners: ReturnType<typeof writeWarnings>;

  constructor(
    private readonly options: WriteOptions,
    private readonly warnings: Warnings,
  ) {
    this.listeners = writeWarnings(warnings);
  }

  private of(shape: Shape): Writer {
    let writer = this.writers.get(shape);
    if (!writer) {
      writer = new Writer(shape, this.options, {
        ...this.listeners,
        onTypeMismatch: this.onTypeMismatch,
      });
      this.writers.set(shape, writer);
    }
    return writer;
  }

  private readonly onTypeMismatch: OnTypeMismatch = (where, fault) =>
    this.warnings.once(
      'wrong-type',
      where,
      () =>
        `${where} is written as JSON has it: without its XML decorators, and not as the OpenAPI document shows it. Correct the type or the value: ${fault().message}`,
    );

  /**
   * @param result the handler's own, whose class stands in for a type that the route lacks
   * @param isIntercepted whether the value may be in an envelope that the route does not declare
   */
  success(payload: Payload, value: unknown, result: unknown, isIntercepted: boolean): Writer {
    const { shape } = payload.model;
    const exact = payload.isTyped ? shape : payload.typedLike(result ?? value).model.shape;
    if (result !== undefined && result !== value)
      findCopiedInstances(exact.root, payload.inPlace(result), value, this.listeners.onInstance);
    if (payload.isTyped || exact !== shape) this.checkEnvelope(payload, exact, value, result);
    if (!isIntercepted || payload.isEnveloped || !isEnvelope(exact, jsonValue(value, '')))
      return this.of(exact);
    this.warnings.once(
      'undeclared-envelope',
      '',
      () =>
        `An interceptor seems to wrap the result of ${payload.where}, so the XML decorators of its class are ignored. Declare the wrapper in the XmlModule option "envelope".`,
    );
    if (exact !== shape) return this.of(shape);
    let envelope = this.envelopes.get(shape);
    if (!envelope) {
      const { local: name, namespace } = elementsOf(shape.root)[0].name;
      envelope = { ...buildShape({ xml: { name, namespace } }), dialect: shape.dialect };
      this.envelopes.set(shape, envelope);
    }
    return this.of(envelope);
  }

  /** Warns if a reply lacks the envelope that the module declares, or has it with another key. */
  private checkEnvelope(
    { envelopeKey: key, where }: Payload,
    shape: Shape,
    value: unknown,
    result: unknown,
  ): void {
    if (key === undefined) return;
    const shown = withoutEnvelopeKey(key, value);
    if (shown === undefined) return;
    if (lacksEnvelope(shape, key, shown))
      return this.warnings.once(
        'undeclared-envelope',
        where,
        () =>
          `The XmlModule option "envelope" applies to ${where}, but its reply is not wrapped, so the XML decorators of its class are ignored. Give it @ApiXmlResponse({ type: Item, envelope: false }), with the type that it returns.`,
      );
    // If the handler returns nothing, `result` is the envelope itself, which may well omit its key.
    if (result === undefined || result === value) return;
    const keys = keysInPlaceOf(shown, result);
    if (keys.length === 0) return;
    const likely = keys.slice(0, 3).map(quote).join(' or ');
    this.warnings.once(
      'undeclared-envelope',
      key,
      () =>
        `The XmlModule option "envelope" has the key "${key}", but the reply of ${where} has no such property, so the XML decorators of its class are ignored. Set "key" to the property that holds the result, which may be ${likely}. If this route is not wrapped, add @ApiXmlResponse({ envelope: false }) to it instead.`,
    );
  }

  /** An error must go out with its own status, so it gives up its shape rather than fail. */
  error(body: unknown, declared: Shape | undefined, dialect: Dialect): Buffer {
    for (const shape of declared ? [declared, MIRROR] : [MIRROR]) {
      try {
        return this.forError(shape, dialect).encode(body, true);
      } catch (error) {
        if (!(error instanceof XmlWriteError)) throw error;
      }
    }
    return this.forError(UNTYPED_ERROR, dialect, this.onTypeMismatch).encode(body);
  }

  problem(body: unknown, status: number, dialect: Dialect): Buffer {
    return this.forError(PROBLEM, dialect, this.onTypeMismatch).encode(toProblem(body, status));
  }

  private forError(shape: Shape, dialect: Dialect, onTypeMismatch?: OnTypeMismatch): Writer {
    const options = { ...this.options, ...dialectOf(dialect), movesKeys: true };
    return new Writer(
      shape,
      { ...options, invalidCharacters: 'replace' },
      { ...this.listeners, onTypeMismatch },
    );
  }
}
