import { XmlWriteError } from '../../codec/errors.js';
import { isRecord } from '../../codec/select-member.js';
import { jsonValue } from '../../codec/write/json-value.js';
import type { WriteOptions } from '../../codec/write/pen.js';
import { Writer } from '../../codec/write/writer.js';
import { ERROR_SCHEMA, PROBLEM_SCHEMA, toProblem } from '../../route/error-schemas.js';
import { buildShape } from '../../shape/build.js';
import { contentOf, elementsOf, type ObjectNode, type Shape } from '../../shape/nodes.js';

const MIRROR = buildShape(ERROR_SCHEMA);
const UNTYPED_ERROR = buildShape({ xml: { name: 'error' } });
const PROBLEM = buildShape(PROBLEM_SCHEMA);

/** The writers of one app, each made on first use. */
export class Writers {
  private readonly writers = new WeakMap<Shape, Writer>();
  private readonly envelopes = new WeakMap<Shape, Shape>();

  constructor(private readonly options: WriteOptions) {}

  of(shape: Shape): Writer {
    let writer = this.writers.get(shape);
    if (!writer) this.writers.set(shape, (writer = new Writer(shape, this.options)));
    return writer;
  }

  /** An interceptor may have put the value in an envelope that the route does not declare. */
  afterInterceptors(shape: Shape, value: unknown): Writer {
    if (!isEnvelope(shape, jsonValue(value, ''))) return this.of(shape);
    let envelope = this.envelopes.get(shape);
    if (!envelope) {
      const { local: name, namespace } = elementsOf(shape.root)[0].name;
      this.envelopes.set(shape, (envelope = buildShape({ xml: { name, namespace } })));
    }
    return this.of(envelope);
  }

  /** An error must go out with its own status, so it gives up its shape rather than fail. */
  error(body: unknown, declared: Shape | undefined): Buffer {
    for (const shape of declared ? [declared, MIRROR] : [MIRROR]) {
      try {
        return this.lenient(shape).encode(body, true);
      } catch (error) {
        if (!(error instanceof XmlWriteError)) throw error;
      }
    }
    return this.lenient(UNTYPED_ERROR).encode(body);
  }

  problem(body: unknown, status: number): Buffer {
    return this.lenient(PROBLEM).encode(toProblem(body, status));
  }

  private lenient(shape: Shape): Writer {
    const replaces = this.options.invalidCharacters !== 'throw';
    return replaces
      ? this.of(shape)
      : new Writer(shape, { ...this.options, invalidCharacters: 'replace' });
  }
}

/** Whether the value is an object around what the Shape declares, or has nothing in common with it. */
function isEnvelope({ root }: Shape, value: unknown): boolean {
  if (!isRecord(value)) return false;
  const isAlien = elementsOf(root).every((element) => {
    const content = contentOf(element);
    if (content.kind !== 'object') return content.kind !== 'any';
    return !content.entries && (declaredKeys(content, value) === 0 || holds(value, content));
  });
  return isAlien && Object.keys(value).length > 0;
}

function declaredKeys({ fields }: ObjectNode, value: object): number {
  return fields.reduce((count, { key }) => count + Number(key in value), 0);
}

/** An envelope may share a key with its payload, such as `data` or `message`. */
function holds(value: Record<string, unknown>, object: ObjectNode): boolean {
  const own = declaredKeys(object, value);
  const isIncomplete = object.fields.some(({ key, required }) => required && !(key in value));
  return Object.entries(value).some(([key, member]) => {
    const inner = isRecord(member) ? declaredKeys(object, member) : 0;
    if (inner < own) return false;
    const field = object.fields.find((each) => each.key === key);
    if (field) return ['list', 'text', 'attribute'].includes(contentOf(field.node).kind);
    return object.closed || (isIncomplete && inner > own);
  });
}
