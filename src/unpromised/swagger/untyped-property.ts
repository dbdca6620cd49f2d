// Swagger reports any property whose type is undefined as a circular dependency. We rely on the
// wording of that error. If it changed, users would get Swagger's error in place of ours.

/** The key of the property, if this is Swagger's error for one that has no type. */
export function untypedPropertyIn(error: unknown): string | undefined {
  const message = error instanceof Error ? error.message : '';
  return /A circular dependency has been detected .*?\(property key: "(.*?)"\)/.exec(message)?.[1];
}
