import { formatOf } from '../../common/media-type.js';
import type { Dropdown, DropdownControl } from '../../unpromised/swagger-ui/dropdowns.js';
import type { Json } from '../../unpromised/swagger-ui/json.js';
import type { React } from '../../unpromised/swagger-ui/system.js';
import { hasBothFormats, offeredBy, type Format } from './offered.js';
import { recall, remember } from './remembered.js';

/** The media types that the reader has picked in one operation. */
interface Picked {
  body?: string;
  accept?: string;
  /** By status. */
  readonly replies: Map<string, string>;
}

/** What the reader has chosen with the Format switch and, since then, in single dropdowns. */
export class Choices implements DropdownControl {
  private switched = recall();
  private readonly picked = new Map<string, Picked>();
  private readonly listeners = new Set<() => void>();

  /** The format that the switch shows. */
  formatIn(document: Json): Format | undefined {
    const { hasBoth, first } = offeredBy(document);
    return hasBoth ? (this.switched ?? first) : undefined;
  }

  switchTo(format: Format): void {
    this.switched = format;
    this.picked.clear();
    remember(format);
    this.announce();
  }

  choose({ operation, status, setsAccept }: Dropdown, type: string): void {
    const picked: Picked = this.picked.get(operation) ?? { replies: new Map() };
    this.picked.set(operation, picked);
    if (status === undefined) picked.body = type;
    else picked.replies.set(status, type);
    if (setsAccept) picked.accept = type;
    this.announce();
  }

  wanted(
    { operation, status, isEdited }: Dropdown,
    types: readonly string[],
    document: Json,
  ): string | undefined {
    const picked = this.picked.get(operation);
    const own = status === undefined ? picked?.body : picked?.replies.get(status);
    if (own !== undefined && types.includes(own)) return own;
    // What was typed as JSON must not go out as XML.
    if (isEdited || !hasBothFormats(types)) return undefined;
    const general = this.formatIn(document);
    const format = status === undefined ? general : replyFormat(picked, general);
    return format && types.find((type) => formatOf(type) === format);
  }

  useChanges(react: React): void {
    const [, update] = react.useState({});
    react.useLayoutEffect(() => {
      const listener = (): void => update({});
      this.listeners.add(listener);
      return () => void this.listeners.delete(listener);
    }, []);
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}

/** Errors come in the format of `Accept`. Where the reader has not set that, an XML body asks for XML. */
function replyFormat(picked: Picked | undefined, general: Format | undefined): Format | undefined {
  const body = formatOf(picked?.body ?? '');
  return formatOf(picked?.accept ?? '') ?? (body === 'xml' ? body : (general ?? body));
}
