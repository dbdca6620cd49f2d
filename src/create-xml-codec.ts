import type { Type } from '@nestjs/common';
import { generateExample } from './codec/example/example.js';
import { readFragment } from './codec/fragment.js';
import {
  chunksOf,
  receiveDocument,
  wholeDocument,
  withStatusOf,
  type Input,
  type InputOptions,
  type WholeInput,
} from './codec/input.js';
import { itemPathOf } from './codec/items/item-path.js';
import { ItemStream } from './codec/items/item-stream.js';
import { parseDocument, readInstances, type ParseSettings } from './codec/parse/parse.js';
import type { StandardSchema } from './codec/parse/standard-schema.js';
import type { DroppedNode } from './codec/read/dropped-node.js';
import { readDocument } from './codec/read/reader.js';
import { rulesFor } from './codec/read/tolerance.js';
import { Writer } from './codec/write/writer.js';
import type { XmlCodec } from './codec/xml-codec.js';
import { setupError } from './common/setup-error.js';
import { codecModel, type CodecModel } from './model/codec-model.js';
import { declaredClasses } from './model/declared-classes.js';
import { checkOptions } from './options/check.js';
import { CODEC_OPTIONS, type XmlCodecOptions } from './options/codec.js';
import { resolveLimits } from './options/limits.js';
import { checkDialect } from './route/check-dialect.js';
import { DroppedWarnings } from './route/dropped-warnings.js';
import { warnOfUnknownTypes } from './route/type-warnings.js';
import { Warnings } from './route/warnings.js';
import { writeWarnings } from './route/write-warnings.js';
import { dialectOf } from './shape/dialect.js';
import { loadXsdCode } from './xsd/load-xsd-code.js';

export type { XmlCodec };

const WHERE = 'createXmlCodec';

/**
 * Makes a codec, which is an object that writes and reads the XML of one type. It needs no Nest
 * app. Make it once, and keep it. The type is one of these:
 *
 * - a DTO class, or a list such as `[Product]`
 * - `{ oneOf: [Quote, Fault] }`, for classes that their root elements tell apart
 * - a Standard Schema, such as one of Zod
 * - an OpenAPI schema
 *
 * @example
 * ```ts
 *   import { createXmlCodec, XmlAttribute } from 'nestjs-xml';
 *
 *   class Product {
 *     @ XmlAttribute() id!: number;
 *   }
 *
 *   const codec = createXmlCodec(Product, { declaration: false });
 *   codec.write({ id: 1 }); // <Product id="1"/>
 *   codec.read('<Product id="2"/>'); // { id: 2 }
 * ```
 */
export function createXmlCodec<T>(
  type: readonly [Type<T>],
  options?: XmlCodecOptions,
): XmlCodec<T[]>;
export function createXmlCodec<Classes extends readonly Type[]>(
  union: { readonly oneOf: readonly [...Classes] },
  options?: XmlCodecOptions,
): XmlCodec<InstanceType<Classes[number]>>;
// `T` comes only from the type that the caller expects, and `& T` keeps the codec assignable to that.
export function createXmlCodec<T, Output>(
  standardSchema: StandardSchema<Output>,
  options?: XmlCodecOptions,
): XmlCodec<T, Output & T>;
export function createXmlCodec<T = unknown>(
  classOrSchema: Type<T> | object,
  options?: XmlCodecOptions,
): XmlCodec<T>;
export function createXmlCodec(classOrSchema: object, options: XmlCodecOptions = {}): XmlCodec {
  checkOptions(options, CODEC_OPTIONS, WHERE);
  const model = codecModel(classOrSchema, options);
  const shape = { ...model.shape, dialect: { ...model.shape.dialect, ...dialectOf(options) } };
  checkDialect(shape, WHERE);
  const rules = rulesFor(shape, options, WHERE);
  const limits = resolveLimits(options.limits);
  const enforceXsd = options.xsd && loadXsdCode().contractOf(options.xsd, WHERE);
  const warnings = new Warnings();
  warnOfUnknownTypes(model.models, model.models, warnings);
  const writer = new Writer(shape, options, writeWarnings(warnings));
  const droppedWarnings = new DroppedWarnings(WHERE, warnings);
  let parsing: ParseSettings | undefined;

  const readWith = <Value>(
    xml: WholeInput,
    charset: string | undefined,
    read: (bytes: Buffer, dropped: DroppedNode[]) => Value,
  ): Value => {
    const dropped: DroppedNode[] = [];
    const value = read(wholeDocument(xml, charset, limits.bodySize), dropped);
    droppedWarnings.warn(dropped);
    return value;
  };
  const parse = async (input: Input, given?: InputOptions): Promise<unknown> => {
    const bytes = await receiveDocument(input, given?.charset, limits.bodySize);
    parsing ??= parseSettings(model, options);
    if (enforceXsd) await enforceXsd(bytes, parsing);
    const dropped: DroppedNode[] = [];
    const value = await parseDocument(parsing, bytes, dropped);
    droppedWarnings.warn(dropped);
    return value;
  };
  return {
    write: (value: unknown) => writer.write(value),
    encode: (value: unknown) => writer.encode(value),
    parse: (input: Input, given?: InputOptions) =>
      parse(input, given).catch((error: unknown) => {
        throw withStatusOf(input, error);
      }),
    read: (xml: WholeInput, given?: InputOptions) =>
      readWith(xml, given?.charset, (bytes, dropped) =>
        readDocument(shape, bytes, limits, rules, dropped),
      ),
    readFragment: (xml) =>
      readWith(xml, undefined, (bytes, dropped) =>
        model.standard
          ? readFragment(shape, bytes, limits, rules, dropped)
          : readInstances((parsing ??= parseSettings(model, options)), bytes, dropped),
      ),
    items: (source: Input, keys?: string, given?: InputOptions) => {
      if (enforceXsd)
        throw setupError(
          'codec.items',
          'an XSD checks only a whole document, so a codec with "xsd" cannot stream. Use parse, or a codec without it.',
        );
      return new ItemStream(
        { shape, path: itemPathOf(shape, keys, 'codec.items'), rules, limits },
        chunksOf(source, given?.charset),
        (dropped) => droppedWarnings.warn(dropped),
      );
    },
    example: () => generateExample(shape, 'response'),
    xsd: () => loadXsdCode().generateXsd(shape),
  };
}

function parseSettings(model: CodecModel, options: XmlCodecOptions): ParseSettings {
  const { standard, models, rootType } = model;
  const shape = standard?.inputShape() ?? model.shape;
  return {
    shape,
    rules: rulesFor(shape, options, WHERE),
    limits: resolveLimits(options.limits),
    classes: declaredClasses(models),
    rootType,
    standard,
  };
}
