// We rely on `ModelWrapper` being the content of a Schema tab, and on its `specPath` being the whole
// path to the schema, such as `paths, /orders, post, requestBody, content, application/xml, schema`.
import { at, isNode, targetOf, type Json } from './json.js';
import { documentOf, wrapper, type Component, type React, type Wrapper } from './system.js';

interface Props {
  specPath?: { toJS(): unknown[] };
}

/** The Schema tab of a request body or a response. */
export interface SchemaTab {
  readonly document: Json;
  /** As the document has it, with no reference expanded. */
  readonly schema: Json;
  readonly mediaType: string;
  readonly direction: 'request' | 'response';
}

/** @param contentFor gives what a tab is to show, or `undefined` to leave it as it is */
export function wrapSchemaTab(
  contentFor: (tab: SchemaTab, react: React) => Component<object> | undefined,
): Record<string, Wrapper<Props>> {
  return {
    ModelWrapper: wrapper<Props>((Original, system) => (props) => {
      const { React } = system;
      const document = documentOf(system);
      const path = props.specPath?.toJS().map(String) ?? [];
      const Content = React.useMemo(() => {
        const tab = tabAt(document, path);
        return tab && contentFor(tab, React);
      }, [document, JSON.stringify(path)]);
      return Content ? React.createElement(Content) : React.createElement(Original, props);
    }),
  };
}

function tabAt(document: Json, path: string[]): SchemaTab | undefined {
  const [content, mediaType, last] = path.slice(-3);
  const isBody = path.at(-4) === 'requestBody';
  if (content !== 'content' || last !== 'schema' || !(isBody || path.at(-5) === 'responses'))
    return undefined;
  const schema = path.reduce<unknown>((node, key) => at(follow(document, node), [key]), document);
  const direction = isBody ? 'request' : 'response';
  return isNode(schema) ? { document, schema, mediaType, direction } : undefined;
}

/** A path item, a body, a response or a media type may be a reference to one. */
function follow(document: Json, node: unknown, seen: unknown[] = []): unknown {
  const target = isNode(node) && !seen.includes(node) && targetOf(document, node.$ref);
  return target ? follow(document, target, [...seen, node]) : node;
}
