import type { Type } from '@nestjs/common';
import { generateExample } from './codec/example/example.js';
import { chunksOf, type Input } from './codec/input.js';
import { itemPathOf } from './codec/items/item-path.js';
import { ItemStream, type XmlItemStream } from './codec/items/item-stream.js';
import { decode } from './codec/read/decode.js';
import type { DroppedNode } from './codec/read/dropped-node.js';
import { readDocument } from './codec/read/reader.js';
import { rulesFor } from './codec/read/tolerance.js';
import { Writer } from './codec/write/writer.js';
import { setupError } from './common/setup-error.js';
import { standaloneClasses } from './model/class-schemas.js';
import { applyRoot, rootSchema } from './model/root-schema.js';
import { describeType } from './model/type-source.js';
import { checkOptions } from './options/check.js';
import { CODEC_OPTIONS, type XmlCodecOptions } from './options/codec.js';
import { resolveLimits } from './options/limits.js';
import { checkDialect } from './route/check-dialect.js';
import { DroppedWarnings } from './route/dropped-warnings.js';
import { Warnings } from './route/warnings.js';
import { writeWarnings } from './route/write-warnings.js';
import { buildShape } from './shape/build.js';
import { dialectOf } from './shape/dialect.js';
import type { Shape } from './shape/nodes.js';
import { isSchema } from './shape/schema.js';
import { loadXsdCode } from './xsd/load-xsd-code.js';

/**
 * Writes, reads and describes the XML of one type.
 *
 * @example
 * const codec: XmlCodec<Product> = createXmlCodec(Product);
 * codec.read(codec.write(lamp)); // equals JSON.parse(JSON.stringify(lamp))
 */
export interface XmlCodec<T = unknown> {
  /** @throws XmlWriteError */
  write(value: unknown): string;
  /** The same as `write`, as bytes in the `encoding`. */
  encode(value: unknown): Buffer;
  /**
   * Gives the plain object that the JSON would have been. It converts, and does not validate.
   *
   * @throws XmlReadError
   */
  read(xml: string | Uint8Array): T;
  /**
   * Reads the items of one list as they arrive, from a document of any size.
   *
   * @param path the property keys that lead to the list, such as `'channel.items'`. Default: the root list
   */
  items(source: Input, path?: string, options?: { charset?: string }): XmlItemStream<unknown, T>;
  /** An indented example, made from the schema's examples, enums, defaults, formats and bounds. */
  example(): string;
  /** File name to text: one XSD for each namespace, the main one first. */
  xsd(): Record<string, string>;
}

/**
 * Makes the codec for a DTO class, a list of one, or an OpenAPI schema. It needs no Nest app.
 *
 * @example
 * createXmlCodec(Product).write({ id: 1, name: 'Desk lamp' });
 * createXmlCodec({ type: 'string' }, { root: 'note' }).read('<note>Closed today</note>');
 */
export function createXmlCodec<T>(
  type: readonly [Type<T>],
  options?: XmlCodecOptions,
): XmlCodec<T[]>;
export function createXmlCodec<T = unknown>(
  classOrSchema: Type<T> | object,
  options?: XmlCodecOptions,
): XmlCodec<T>;
export function createXmlCodec(classOrSchema: object, options: XmlCodecOptions = {}): XmlCodec {
  checkOptions(options, CODEC_OPTIONS, 'createXmlCodec');
  const described = shapeOf(classOrSchema, options);
  const shape = { ...described, dialect: { ...described.dialect, ...dialectOf(options) } };
  checkDialect(shape, 'createXmlCodec');
  const rules = rulesFor(shape, options, 'createXmlCodec');
  const limits = resolveLimits(options.limits);
  const warnings = new Warnings();
  const writer = new Writer(shape, options, writeWarnings(warnings));
  const droppedWarnings = new DroppedWarnings('createXmlCodec', warnings);
  return {
    write: (value) => writer.write(value),
    encode: (value) => writer.encode(value),
    read: (xml) => {
      const dropped: DroppedNode[] = [];
      const value = readDocument(shape, decode(xml), limits, rules, dropped);
      droppedWarnings.warn(dropped);
      return value;
    },
    items: (source, keys, { charset } = {}) =>
      new ItemStream(
        { shape, path: itemPathOf(shape, keys, 'codec.items'), rules, limits },
        chunksOf(source, charset),
        (dropped) => droppedWarnings.warn(dropped),
      ),
    example: () => generateExample(shape, 'response'),
    xsd: () => loadXsdCode().generateXsd(shape),
  };
}

function shapeOf(type: object, { root, openapi, schemas: given = {} }: XmlCodecOptions): Shape {
  const where = 'createXmlCodec';
  if (isSchema(type) && !('~standard' in type)) {
    // Beside a reference, a name would be ignored or would add an element, depending on the version.
    const schema = root !== undefined && type.$ref !== undefined ? { allOf: [type] } : type;
    return buildShape(applyRoot(schema, root), { schemas: given, openapi });
  }
  if (!type)
    throw setupError(where, 'the class is undefined. A circular import is the usual cause.');
  const source = '~standard' in type ? { standardSchema: type } : { type };
  const {
    schema,
    forXml = schema,
    schemas,
  } = describeType(source, 'output', { classes: standaloneClasses, schemas: given }, where);
  const xmlSchema = rootSchema(forXml, schemas, root, 'response', where);
  // The given schemas are not classes, so OpenAPI's own rules name their properties.
  const plain = new Set(Object.values(given));
  return buildShape(xmlSchema, { schemas, plain });
}
