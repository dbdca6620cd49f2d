import { BadRequestException, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import { decode } from '../codec/read/decode.js';
import type { DroppedNode } from '../codec/read/dropped-node.js';
import { readDocument } from '../codec/read/reader.js';
import { setupError } from '../common/setup-error.js';
import { asRefusal } from '../http/request/body-parser.js';
import { tooLarge } from '../http/request/read-bytes.js';
import type { TypeSource } from '../model/type-source.js';
import { checkOptions } from '../options/check.js';
import { DEFAULT_BODY_SIZE } from '../options/limits.js';
import { PIPE_OPTIONS, type ApiXmlBodyOptions } from '../options/route.js';
import { bodyRules, type BodyRules } from '../route/body-rules.js';
import { DroppedWarnings } from '../route/dropped-warnings.js';
import { Payload } from '../route/payload.js';
import { Warnings } from '../route/warnings.js';
import type { Shape } from '../shape/nodes.js';

/** What multer, and Fastify's multipart plugin, make of a file. */
interface Upload {
  buffer?: unknown;
  path?: unknown;
  toBuffer?: unknown;
}

/**
 * Reads the XML in a form field or an uploaded file, with the same 400s as for a body. It takes a
 * string, a Buffer, or a file that is in memory. A list of files gives a list of values.
 *
 * Its options are `root`, `limits`, `tolerate`, `undeclared` and `required`, as on `@ApiXmlBody`.
 * It does not see the options of the module, and `limits.bodySize` is 1 MB unless you set it.
 *
 * @example
 * ```ts
 *   import { Body, Controller, Post } from '@nestjs/common';
 *   import { ParseXmlPipe, XmlAttribute } from 'nestjs-xml';
 *
 *   class Order {
 *     @ XmlAttribute() id!: number;
 *   }
 *
 *   @ Controller('orders')
 *   class OrdersController {
 *     @ Post()
 *     place(@Body('xml', new ParseXmlPipe(Order)) order: Readonly<Order>) {}
 *   }
 * ```
 */
export class ParseXmlPipe<T = unknown> implements PipeTransform<unknown, Promise<T>> {
  private reader: { shape: Shape; rules: BodyRules } | undefined;
  private readonly droppedWarnings = new DroppedWarnings('ParseXmlPipe', new Warnings());

  /**
   * Makes the pipe for one type.
   *
   * @param type A DTO class, a list such as `[Order]`, a Standard Schema or an OpenAPI schema.
   * @param options How to read the XML.
   */
  constructor(
    private readonly type: (new (...args: never[]) => T) | object,
    private readonly options: Pick<ApiXmlBodyOptions, keyof typeof PIPE_OPTIONS> = {},
  ) {
    checkOptions(options, PIPE_OPTIONS, 'ParseXmlPipe');
    if (!type)
      throw setupError(
        'ParseXmlPipe',
        'the class is undefined. A circular import is the usual cause. Move the class to a file that does not import the controller.',
      );
    // This finds mistakes at start-up. It is done again on first use, as SWC's plugin metadata comes later.
    this.prepare();
  }

  /** Reads the field or the file. Nest calls this for you. */
  async transform(value: unknown, metadata?: ArgumentMetadata): Promise<T> {
    if (Array.isArray(value) && metadata?.type === 'custom')
      return (await Promise.all(value.map((each) => this.transform(each, metadata)))) as T;
    const { shape, rules } = (this.reader ??= this.prepare());
    const input = await contentOf(value ?? '', metadata);
    if (input.length === 0 && this.options.required === false) return undefined as T;
    const { bodySize = DEFAULT_BODY_SIZE } = rules.limits;
    if (Buffer.byteLength(input) > bodySize) throw tooLarge(bodySize);
    try {
      const dropped: DroppedNode[] = [];
      const read = readDocument(shape, decode(input), rules.limits, rules, dropped);
      this.droppedWarnings.warn(dropped);
      return read as T;
    } catch (error) {
      throw asRefusal(error);
    }
  }

  private prepare(): { shape: Shape; rules: BodyRules } {
    const { type, options } = this;
    const isType = typeof type === 'function' || Array.isArray(type);
    const source: TypeSource = isType
      ? { type }
      : '~standard' in type
        ? { standardSchema: type }
        : { schema: type };
    const payload = new Payload('ParseXmlPipe', 'request', options, source, true, []);
    return { shape: payload.model.shape, rules: bodyRules(payload, { limits: {} }) };
  }
}

async function contentOf(
  value: unknown,
  metadata: ArgumentMetadata | undefined,
): Promise<string | Uint8Array> {
  if (typeof value === 'string' || value instanceof Uint8Array) return value;
  const { buffer, path, toBuffer } = value as Upload;
  if (buffer instanceof Uint8Array) return buffer;
  if (typeof toBuffer === 'function') return (await toBuffer.call(value)) as Buffer;
  // A path is never opened: nothing tells multer's object from one that a client has made up.
  if (typeof path === 'string' && metadata?.type === 'custom')
    throw setupError(
      'ParseXmlPipe',
      "the uploaded file is on disk, and this pipe reads only files in memory. Use multer's memory storage, which is its default.",
    );
  throw new BadRequestException(
    `Expected one XML document${metadata?.data ? ` in "${metadata.data}"` : ''}, as text or a file`,
  );
}
