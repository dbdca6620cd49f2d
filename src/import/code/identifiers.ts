/** Names that the generated file uses itself, or that the compiler's output does. */
const RESERVED = `ApiExtraModels ApiProperty ApiPropertyOptional ApiSchema XmlAttribute XmlElement XmlList XmlRoot
  XmlText Later Array BigInt Boolean Date Function Number Object Promise Reflect String Symbol Infinity NaN`;

/** The file may use these too, but a schema's own names are not changed for them. */
const ALSO_USED = ['ApiExtension', 'ClassDecorator', 'PropertyDecorator'];

/** An own `toJSON` or `constructor` would change how an object behaves. */
const UNSAFE_KEYS = [...Object.getOwnPropertyNames(Object.prototype), 'toJSON', 'then'];

/** Whether a user may not give this name to a class or a type. */
export function isReservedName(name: string): boolean {
  return [...RESERVED.split(/\s+/), ...ALSO_USED].includes(name);
}

/** Whether a user may not give this name to a property. Nest's ValidationPipe deletes `prototype`. */
export function isReservedKey(key: string): boolean {
  return [...UNSAFE_KEYS, 'prototype', 'xsiType'].includes(key);
}

/** How properties are named: in camel case, or as the XML spells them. */
export type KeyStyle = 'camel' | 'xml';

function wordsOf(name: string): string[] {
  const unaccented = name
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize('NFC');
  return unaccented.match(/(?:(?=\p{ID_Continue})[\p{L}\p{M}\p{Nd}])+/gu) ?? [];
}

export function pascalCase(name: string): string {
  const joined = wordsOf(name)
    .map((word) => word.replace(/^\p{Ll}/u, (first) => first.toUpperCase()))
    .join('');
  return /^\p{ID_Start}/u.test(joined) && !/^\p{Ll}/u.test(joined) ? joined : `X${joined}`;
}

export function camelCase(name: string): string {
  return pascalCase(name).replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}{2}|\P{Lu}|$)/u, (start) =>
    start.toLowerCase(),
  );
}

/** Hands out names that nothing else in one scope has. */
export class Identifiers {
  private readonly taken: Set<string>;

  constructor(taken: readonly string[] = RESERVED.split(/\s+/)) {
    this.taken = new Set(taken);
  }

  /** For the properties of a class. */
  static forKeys(inherited: readonly string[]): Identifiers {
    return new Identifiers([...inherited, ...UNSAFE_KEYS]);
  }

  /** Takes the name if it is free. Otherwise it adds the suffix, or failing that a number. */
  claim(wanted: string, suffix = ''): string {
    let name = this.taken.has(wanted) ? wanted + suffix : wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}${count}`;
    this.taken.add(name);
    return name;
  }
}
