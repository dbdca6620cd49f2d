// We rely on Swagger UI handing its plugins these parts of itself, React among them.
import type { Json } from './json.js';

export type Resolve = (
  document: Json,
  path: string[],
  options: unknown,
) => Promise<{ spec: unknown }>;

/** What a component renders. Only React looks inside. */
export type Rendered = unknown;

export type Component<Props> = (props: Props) => Rendered;

export interface Context<T> {
  readonly Provider: Component<{ value: T }>;
}

export interface React {
  readonly Fragment: Component<object>;
  createElement<Props>(
    this: void,
    type: string | Component<Props>,
    props?: (Props & { key?: string | number }) | null,
    ...children: Rendered[]
  ): Rendered;
  createContext<T>(otherwise: T): Context<T>;
  forwardRef<Props>(render: (props: Props, ref: unknown) => Rendered): Component<Props>;
  useContext<T>(context: Context<T>): T;
  useState<T>(first: T | (() => T)): [T, (next: T) => void];
  useMemo<T>(make: () => T, inputs: readonly unknown[]): T;
  useLayoutEffect(effect: () => void | (() => void), inputs: readonly unknown[]): void;
}

export interface System {
  React: React;
  fn: { resolveSubtree?: Resolve };
  getComponents(name: string): unknown;
  specSelectors: {
    specJson(): { toJS(): Json };
    specResolvedSubtree?(path: string[]): { get(key: string): unknown } | undefined;
  };
  oas3Actions?: {
    setRetainRequestBodyValueFlag?(change: { value: boolean; pathMethod: string[] }): void;
    setResponseContentType?(change: { value: string; path: string; method: string }): void;
  };
  oas3Selectors?: { hasUserEditedBody?(path: string, method: string): boolean | null };
  layoutSelectors: { isShown(path: string[], otherwise: boolean): boolean };
}

const documents = new WeakMap<object, Json>();

/** The document as it was published. The page's own `specJS()` is changed by its resolver. */
export function documentOf({ specSelectors }: System): Json {
  const stored = specSelectors.specJson();
  if (!documents.has(stored)) documents.set(stored, stored.toJS());
  return documents.get(stored) as Json;
}

/** An entry of a plugin's `wrapComponents`. The page ignores one for a component that it lacks. */
export type Wrapper<Props> = (Original: Component<Props>, system: System) => Component<Props>;

/** Leaves the component as it is in a Swagger UI whose React is too old to have hooks. */
export function wrapper<Props>(wrap: Wrapper<Props>): Wrapper<Props> {
  return (Original, system) => ('useState' in system.React ? wrap(Original, system) : Original);
}
