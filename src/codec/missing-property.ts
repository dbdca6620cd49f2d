import type { Shape } from '../shape/nodes.js';
import { Verifier } from './verifier.js';

export interface MissingProperty {
  /** Names the property, and its place in the XML. */
  readonly message: string;
  /** The local name of its element or attribute. */
  readonly name: string;
}

/** The first required property that a request's body lacks. */
export function missingProperty({ root }: Shape, body: unknown): MissingProperty | undefined {
  let first: MissingProperty | undefined;
  new Verifier({
    direction: 'request',
    checksPatterns: false,
    report: ({ code, message }, path) => {
      if (code === 'missing-value')
        first ??= { message: `${message} (${path})`, name: path.split(/[/@:]/).at(-1) as string };
    },
  }).verify(root, body);
  return first;
}
