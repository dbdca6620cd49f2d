// We rely on `contentType` being each dropdown of media types: that of a body inside `parameters`, and
// that of a reply inside `response`. Its `onChange` does all that choosing a media type does, and the
// dropdown calls it by itself to pick a first one. The two exceptions are in `beforeChange`.
import type { Json } from './json.js';
import {
  documentOf,
  wrapper,
  type Context,
  type React,
  type System,
  type Wrapper,
} from './system.js';

export interface Dropdown {
  /** The method and the path. */
  readonly operation: string;
  /** The status of a reply. A body has none. */
  readonly status?: string;
  /** Whether "Execute" takes its `Accept` header from here. */
  readonly setsAccept?: boolean;
  /** Whether the reader has typed in the body, which the page then keeps under any media type. */
  readonly isEdited?: boolean;
  /** Does what the page leaves undone when the media type changes. */
  beforeChange(type: string): void;
}

export interface DropdownControl {
  /** The media type that a dropdown is to show, or `undefined` to leave that to the page. */
  wanted(dropdown: Dropdown, types: readonly string[], document: Json): string | undefined;
  /** The reader has picked a media type. */
  choose(dropdown: Dropdown, type: string): void;
  /** A hook that renders its component again whenever `wanted` may have changed. */
  useChanges(react: React): void;
}

interface ContentTypeProps {
  value?: string | null;
  contentTypes?: { toArray(): string[] };
  onChange(type: string): void;
}

interface ResponseProps {
  path: string;
  method: string;
  code: string;
  controlsAcceptHeader?: boolean;
}

/** An operation's replies by status, in Immutable.js maps. */
interface Replies {
  some(test: (reply: Reply, status: string) => boolean): boolean;
}

interface Reply {
  get?(key: 'content'): { size: number } | undefined;
}

const COMPONENTS = ['parameters', 'response', 'contentType'];

export function hasDropdowns(system: System): boolean {
  return COMPONENTS.every((name) => system.getComponents(name));
}

function bodyDropdown({ pathMethod }: { pathMethod: string[] }, system: System): Dropdown {
  const [path, method] = pathMethod;
  const isEdited = system.oas3Selectors?.hasUserEditedBody?.(path, method) === true;
  return {
    operation: `${method} ${path}`,
    isEdited,
    // With named examples, a body that was once edited would keep its text even after Reset.
    beforeChange: () => {
      if (!isEdited)
        system.oas3Actions?.setRetainRequestBodyValueFlag?.({ value: false, pathMethod });
    },
  };
}

function replyDropdown(props: ResponseProps, system: System): Dropdown {
  const { path, method, code, controlsAcceptHeader } = props;
  const replies = system.specSelectors
    .specResolvedSubtree?.(['paths', path, method])
    ?.get('responses') as Replies | undefined;
  // The page takes `Accept` only from a success or a default. Without one, errors must set it.
  const hasOnlyErrors =
    replies?.some(
      (reply, status) => /^(2|default)/.test(status) && Boolean(reply.get?.('content')?.size),
    ) === false;
  return {
    operation: `${method} ${path}`,
    status: code,
    setsAccept: controlsAcceptHeader || hasOnlyErrors,
    beforeChange: (value) => {
      if (hasOnlyErrors) system.oas3Actions?.setResponseContentType?.({ value, path, method });
    },
  };
}

export function wrapDropdowns(control: DropdownControl): Record<string, unknown> {
  let context: Context<Dropdown | undefined> | undefined;
  const contextIn = (react: React): Context<Dropdown | undefined> =>
    (context ??= react.createContext<Dropdown | undefined>(undefined));

  const providing = <Props extends object>(
    find: (props: Props, system: System) => Dropdown,
  ): Wrapper<Props> =>
    wrapper<Props>((Original, system) => (props) => {
      const { createElement } = system.React;
      const value = find(props, system);
      return createElement(
        contextIn(system.React).Provider,
        { value },
        createElement(Original, props),
      );
    });

  return {
    parameters: providing(bodyDropdown),
    response: providing(replyDropdown),
    contentType: wrapper<ContentTypeProps>((Original, system) => (props) => {
      const { React } = system;
      const dropdown = React.useContext(contextIn(React));
      const types = props.contentTypes?.toArray() ?? [];
      const wantedNow = (): string | undefined =>
        dropdown && control.wanted(dropdown, types, documentOf(system));
      const wanted = wantedNow();
      const change = (type: string): void => {
        if (wantedNow() !== undefined) dropdown?.beforeChange(type);
        props.onChange(type);
      };
      control.useChanges(React);
      React.useLayoutEffect(() => {
        // A reply can show a media type that `Accept` does not have yet. For a body, a needless
        // change would clear the last result.
        if (wanted !== undefined && (wanted !== props.value || dropdown?.setsAccept))
          change(wanted);
      }, [wanted]);
      if (!dropdown || types.length < 2) return React.createElement(Original, props);

      // Only the reader causes a DOM event, and this handler runs before the dropdown's own.
      const onChangeCapture = (event: { target: { value: string } }): void =>
        control.choose(dropdown, event.target.value);
      const onChange = (type: string): void => change(wantedNow() ?? type);
      return React.createElement(
        'div',
        { style: { display: 'contents' }, onChangeCapture },
        React.createElement(Original, { ...props, onChange }),
      );
    }),
  };
}
