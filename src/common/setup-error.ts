/** The error for an option, a decorator or a schema that cannot work as it is written. */
export function setupError(where: string, problem: string): Error {
  return new Error(`nestjs-xml: ${where}: ${problem}`);
}
