import type { Input, InputOptions, WholeInput } from './input.js';
import type { XmlItemStream } from './items/item-stream.js';

/**
 * Writes, reads and describes the XML of one type. `Parsed` differs from `T` for a Standard Schema,
 * which only `parse` runs.
 *
 * @example
 * const codec: XmlCodec<Product> = createXmlCodec(Product);
 * codec.read(codec.write(lamp)); // equals JSON.parse(JSON.stringify(lamp))
 * await codec.parse(response); // a checked Product
 */
export interface XmlCodec<T = unknown, Parsed = T> {
  /** @throws XmlWriteError */
  write(value: T | Data<T>): string;
  /** @deprecated The value is not of the codec's type. Correct it, or cast it if that is meant. */
  write(value: unknown): string;
  /** The same as `write`, as bytes in the `encoding`. */
  encode(value: T | Data<T>): Buffer;
  /** @deprecated The value is not of the codec's type. Correct it, or cast it if that is meant. */
  encode(value: unknown): Buffer;
  /**
   * The checked read. It refuses what the schema or the `xsd` option does not allow, and gives
   * instances of the classes, with a `Date` where one is declared. It does not run `pattern`s,
   * class-validator or class-transformer, and makes no `Map`, `Set`, `Buffer` or `Decimal`.
   *
   * @throws XmlReadError
   */
  parse(input: Input, options?: InputOptions): Promise<Parsed>;
  // With this signature `documents.map(codec.parse)` compiles, though `map` passes an index too.
  parse(input: Input): Promise<Parsed>;
  /**
   * Gives the plain object that the JSON would have been. It converts, and does not validate: a
   * required property may be absent, and a `Date` is a string. `parse` checks, and makes instances.
   *
   * @throws XmlReadError
   */
  read(xml: WholeInput, options?: InputOptions): T;
  // For `documents.map(codec.read)`.
  read(xml: WholeInput): T;
  /**
   * Reads a run of sibling elements, such as a wildcard's string. Each is an instance of its class,
   * as from `parse`, but is not validated, and a Standard Schema is not run.
   *
   * @throws XmlReadError
   */
  readFragment(xml: WholeInput): T[];
  /** Reads the items of the root list as they arrive, each as `read` would. */
  items(source: Input, path?: undefined, options?: InputOptions): XmlItemStream<ItemOf<T>, T>;
  /**
   * Reads the items of one list as they arrive, each as `read` would, from a document of any size.
   *
   * @param path the property keys that lead to the list, such as `'channel.items'`
   */
  items<Path extends string>(
    source: Input,
    path: Path | undefined,
    options?: InputOptions,
  ): XmlItemStream<ItemOf<ValueAt<T, Path>>, T>;
  /** An indented example, made from the schema's examples, enums, defaults, formats and bounds. */
  example(): string;
  /** File name to text: one XSD for each namespace, the main one first. */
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
