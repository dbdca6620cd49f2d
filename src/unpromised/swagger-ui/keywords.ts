// We rely on each level of a schema being shown by one of these components, from its `schema` prop:
// an Immutable Map in OpenAPI 3.0, and a plain object from 3.1 on.
import { isNode } from './json.js';
import { wrapper, type Wrapper } from './system.js';

interface ImmutableMap {
  delete(key: string): ImmutableMap;
}

interface Props {
  schema?: unknown;
}

/** Keeps keywords out of the Schema tabs and the Schemas section. The page's examples still see them. */
export function hideKeywords(keywords: readonly string[]): Record<string, Wrapper<Props>> {
  const without = (omit: (schema: object) => unknown): Wrapper<Props> =>
    wrapper<Props>((Original, { React }) =>
      React.forwardRef((props, ref) => {
        const given = props.schema;
        const schema = React.useMemo(() => (isNode(given) ? omit(given) : given), [given]);
        return React.createElement<Props & { ref: unknown }>(Original, { ...props, schema, ref });
      }),
    );
  const inMap = without((schema) =>
    keywords.reduce((rest, key) => rest.delete(key), schema as ImmutableMap),
  );
  const inObject = without((schema) =>
    Object.fromEntries(Object.entries(schema).filter(([key]) => !keywords.includes(key))),
  );
  return {
    ObjectModel: inMap,
    ArrayModel: inMap,
    PrimitiveModel: inMap,
    JSONSchema202012: inObject,
  };
}
