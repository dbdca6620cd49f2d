import type { Input, InputOptions, WholeInput } from './input.js';
import type { XmlItemStream } from './items/item-stream.js';

/**
 * Writes, reads and describes the XML of one type. `createXmlCodec` makes one. `Parsed` is what
 * `parse` gives, and differs from `T` only for a Standard Schema.
 *
 * @example
 * ```ts
 *   import { createXmlCodec, XmlAttribute, type XmlCodec } from 'nestjs-xml';
 *
 *   class Product {
 *     @ XmlAttribute() id!: number;
 *   }
 *
 *   const codec: XmlCodec<Product> = createXmlCodec(Product);
 *
 *   async function fetchProduct(url: string): Promise<Product> {
 *     return codec.parse(await fetch(url));
 *   }
 * ```
 */
export interface XmlCodec<T = unknown, Parsed = T> {
  /**
   * Writes a value as an XML document. The value can be an instance of the class, or a plain object
   * with its data.
   *
   * @throws `XmlWriteError` if the value cannot be written as its type.
   */
  write(value: T | Data<T>): string;
  /** @deprecated The value is not of the codec's type. Correct it, or cast it if that is meant. */
  write(value: unknown): string;
  /**
   * Does what `write` does, but gives bytes in the codec's `encoding`. Send these if the charset is
   * not UTF-8.
   *
   * @throws `XmlWriteError` if the value cannot be written as its type.
   */
  encode(value: T | Data<T>): Buffer;
  /** @deprecated The value is not of the codec's type. Correct it, or cast it if that is meant. */
  encode(value: unknown): Buffer;
  /**
   * Reads a document and checks it against the schema and the `xsd` option. It gives instances of
   * your classes, with a `Date` where one is declared.
   *
   * It does not check `pattern`, and does not run class-validator or class-transformer. It makes no
   * `Map`, `Set`, `Buffer` or `Decimal`.
   *
   * @param input A string, bytes, a stream or a fetch `Response`.
   * @param options `{ charset }` takes the place of the charset in a `Content-Type` header. It wins
   * over the XML declaration, but not over a byte-order mark, and has no effect on a string.
   * @throws `XmlReadError` if the document is refused.
   */
  parse(input: Input, options?: InputOptions): Promise<Parsed>;
  // With this signature `documents.map(codec.parse)` compiles, though `map` passes an index too.
  parse(input: Input): Promise<Parsed>;
  /**
   * Reads a document into the plain object that its JSON would have been. It converts values but
   * does not validate them, so a required property may be absent, and a date is a string. Use
   * `parse` to get checked instances.
   *
   * @param xml A string, a Buffer or an ArrayBuffer.
   * @param options `{ charset }`, as for `parse`.
   * @throws `XmlReadError` if the document is refused.
   */
  read(xml: WholeInput, options?: InputOptions): T;
  // For `documents.map(codec.read)`.
  read(xml: WholeInput): T;
  /**
   * Reads several elements that follow each other with no root around them, such as the string of a
   * `raw` property. Each becomes an instance of its class. They are not validated, and a Standard
   * Schema is not run.
   *
   * @throws `XmlReadError` if the document is refused.
   */
  readFragment(xml: WholeInput): T[];
  /**
   * Reads the items of the root list one by one, as they arrive. Each is a plain object, as from
   * `read`.
   */
  items(source: Input, path?: undefined, options?: InputOptions): XmlItemStream<ItemOf<T>, T>;
  /**
   * Reads the items of one list one by one, as they arrive, so the document can be of any size.
   * Each is a plain object, as from `read`.
   *
   * @param source A string, bytes, a stream or a fetch `Response`.
   * @param path The property names that lead to the list, such as `'channel.items'`. Leave it out
   * if the root is the list.
   * @param options `{ charset }`, as for `parse`.
   */
  items<Path extends string>(
    source: Input,
    path: Path | undefined,
    options?: InputOptions,
  ): XmlItemStream<ItemOf<ValueAt<T, Path>>, T>;
  /**
   * Gives an indented example document, made from the examples, enums, defaults, formats and bounds
   * in the schema.
   */
  example(): string;
  /**
   * Gives the XSD of the type, as an object from file name to text. There is one file for each
   * namespace, and the main one is first.
   */
  xsd(): Record<string, string>;
}

/** A type as data: without its methods, and with a string allowed for a `Date`. */
type Data<T> = T extends Date
  ? Date | string
  : T extends readonly (infer Item)[]
    ? readonly Data<Item>[]
    : T extends object
      ? { [Key in keyof T as IsMethod<T[Key]> extends true ? never : Key]: Data<T[Key]> }
      : T;

/** `any` gives `boolean`, and so is not taken for a method. */
type IsMethod<T> = T extends (...args: never[]) => unknown ? true : false;

type ItemOf<List> = NonNullable<List> extends readonly (infer Item)[] ? Item : unknown;

/** It follows the path and not the type, so a class that contains itself does no harm. */
type ValueAt<T, Path extends string> = Path extends `${infer Key}.${infer Rest}`
  ? ValueAt<PropertyOf<T, Key>, Rest>
  : PropertyOf<T, Path>;

/** A path through a list goes on in its items. */
type PropertyOf<T, Key extends string> =
  NonNullable<T> extends readonly (infer Item)[]
    ? PropertyOf<Item, Key>
    : Key extends keyof NonNullable<T>
      ? NonNullable<T>[Key]
      : unknown;
