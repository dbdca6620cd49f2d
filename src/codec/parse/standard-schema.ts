import type { Key } from '../verifier.js';
import { ValueError } from './value-error.js';

/** What we use of https://standardschema.dev, which Zod, Valibot and ArkType implement. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Result<Output> | Promise<Result<Output>>;
    readonly types?: { readonly output: Output };
  };
}

type Result<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

/** A message may quote the sender's text. */
const MAX_MESSAGE = 500;

/**
 * @param keys the way to the value, for errors
 * @throws ValueError with the schema's first issue
 */
export async function validate(
  schema: StandardSchema,
  value: unknown,
  keys: readonly Key[],
): Promise<unknown> {
  const result = await schema['~standard'].validate(value);
  if (!result.issues) return result.value;
  const [{ message, path = [] } = { message: 'The value is not valid' }] = result.issues;
  const inner = path
    .map((step) => (typeof step === 'object' ? step.key : step))
    .map((key) => (typeof key === 'number' ? key : String(key)));
  throw new ValueError({
    code: 'invalid-value',
    message: message.slice(0, MAX_MESSAGE).replace(/\p{Cc}+/gu, ' '),
    keys: [...keys, ...inner],
  });
}
