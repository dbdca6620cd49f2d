// We rely on `contentType` being each dropdown of media types: that of a body inside `parameters`, and
// that of a reply inside `response`. Its `onChange` does all that choosing a media type does, and the
// dropdown calls it by itself to pick a first one.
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

const COMPONENTS = ['parameters', 'response', 'contentType'];

export function hasDropdowns(system: System): boolean {
  return COMPONENTS.every((name) => system.getComponents(name));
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
    parameters: providing<{ pathMethod: string[] }>(({ pathMethod: [path, method] }, system) => ({
      operation: `${method} ${path}`,
      isEdited: system.oas3Selectors?.hasUserEditedBody?.(path, method) === true,
    })),
    response: providing<ResponseProps>(({ path, method, code, controlsAcceptHeader }) => ({
      operation: `${method} ${path}`,
      status: code,
      setsAccept: controlsAcceptHeader,
    })),
    contentType: wrapper<ContentTypeProps>((Original, system) => (props) => {
      const { React } = system;
      const dropdown = React.useContext(contextIn(React));
      const types = props.contentTypes?.toArray() ?? [];
      const wantedNow = (): string | undefined =>
        dropdown && control.wanted(dropdown, types, documentOf(system));
      const wanted = wantedNow();
      control.useChanges(React);
      React.useLayoutEffect(() => {
        // A reply can show a media type that `Accept` does not have yet. For a body, a needless
        // change would clear the last result.
        if (wanted !== undefined && (wanted !== props.value || dropdown?.setsAccept))
          props.onChange(wanted);
      }, [wanted]);
      if (!dropdown || types.length < 2) return React.createElement(Original, props);

      // Only the reader causes a DOM event, and this handler runs before the dropdown's own.
      const onChangeCapture = (event: { target: { value: string } }): void =>
        control.choose(dropdown, event.target.value);
      const onChange = (type: string): void => props.onChange(wantedNow() ?? type);
      return React.createElement(
        'div',
        { style: { display: 'contents' }, onChangeCapture },
        React.createElement(Original, { ...props, onChange }),
      );
    }),
  };
}
