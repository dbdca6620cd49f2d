// The examples of a media type: the user's own in both formats, or else one that is generated.
import { generateExample, writeExample } from '../codec/example/example.js';
import { sampleOf } from '../codec/example/sample.js';
import { setupError } from '../common/setup-error.js';
import type { NamedExample } from '../options/route.js';
import type { Payload } from '../route/payload.js';
import type { Shape } from '../shape/nodes.js';

export interface Examples {
  example?: unknown;
  examples?: Record<string, NamedExample>;
}

function isXml(example: unknown): example is string {
  return typeof example === 'string' && /^\s*<[^]*>\s*$/.test(example);
}

export function jsonExamples(
  { example, examples }: Examples,
  prepare: (data: unknown) => unknown,
): Examples {
  const named = Object.entries(examples ?? {}).filter(([, { value }]) => !isXml(value));
  if (example !== undefined && !isXml(example) && named.length > 0)
    named.unshift(['default', { value: example }]);
  const prepared = named.map(
    ([name, each]) =>
      [name, each.value === undefined ? each : { ...each, value: prepare(each.value) }] as const,
  );
  if (named.length > 0) return { examples: Object.fromEntries(prepared) };
  return example === undefined || isXml(example) ? {} : { example: prepare(example) };
}

const generated = { request: new WeakMap<Shape, string>(), response: new WeakMap<Shape, string>() };

const samples = { request: new WeakMap<Shape, unknown>(), response: new WeakMap<Shape, unknown>() };

export function exampleData(shape: Shape, direction: Payload['direction']): unknown {
  const known = samples[direction];
  if (!known.has(shape)) {
    const text = JSON.stringify(sampleOf(shape, direction), (_, value: unknown) =>
      typeof value === 'bigint' ? Number(value) : value,
    );
    known.set(shape, JSON.parse(text ?? 'null'));
  }
  return known.get(shape);
}

export function xmlExamples(
  { example, examples }: Examples,
  payload: Payload,
  shape: Shape,
  prepare: (data: unknown) => unknown,
): Examples {
  const write = (value: unknown): string =>
    isXml(value) ? value : writeExample(shape, prepare(value));
  try {
    const named = Object.entries(examples ?? {}).filter(([, { value }]) => value !== undefined);
    if (example !== undefined && named.length > 0) named.unshift(['default', { value: example }]);
    if (named.length > 0) {
      return {
        examples: Object.fromEntries(
          named.map(([name, each]) => [name, { ...each, value: write(each.value) }]),
        ),
      };
    }
    if (example !== undefined) return { example: write(example) };
  } catch (error) {
    // An example that was written for JSON alone must not stop the docs.
    if (payload.policies.failsOnMistakes)
      throw setupError(
        payload.where,
        `an example does not fit its type. ${(error as Error).message}`,
      );
  }
  const known = generated[payload.direction];
  if (!known.has(shape)) known.set(shape, generateExample(shape, payload.direction));
  return { example: known.get(shape) };
}
