/** Lets a decorator's name be left out: `@XmlElement({ cdata: true })`. */
export function nameAndOptions<T extends object>(
  first: string | T | undefined,
  second: T | undefined,
): [string | undefined, Partial<T>] {
  return typeof first === 'object' ? [undefined, first] : [first, second ?? {}];
}
