import type { Chunks } from '../../codec/input.js';
import { ItemStream } from '../../codec/items/item-stream.js';
import { setupError } from '../../common/setup-error.js';
import type { BodyRules } from '../../route/body-rules.js';
import type { Payload } from '../../route/payload.js';
import type { RouteBody } from '../../route/route.js';
import type { StreamedList } from '../../route/streamed-list.js';
import type { Endpoint } from '../core/endpoint.js';
import { nodeRequest, type Request } from '../core/exchange.js';
import { charsetOf, decodeText, otherParserError } from './body-parser.js';
import { mayHaveBody } from './body-type.js';
import { tooLarge } from './read-bytes.js';
import { decompressed, startingWith } from './decompress.js';
import { DocumentKeys } from './document-keys.js';
import type { HeldXml } from './held-xml.js';
import type { IncomingBody } from './incoming-body.js';
import type { BodyItems } from './body-items.js';
import { checkWayToList, emptyDocument } from './list-in-value.js';

/** The items of an XML body, read as the loop takes them. */
export class XmlSource implements BodyItems {
  private readonly payload: Payload;
  private readonly documentKeys: DocumentKeys | undefined;
  private stream: ItemStream | undefined = undefined;
  /** Stands for the document while there is no stream. */
  private empty: object | undefined;
  /** Whether the handler has taken the document, and so sees it grow. */
  private isWatched = false;
  /** The stream's `outsideSize` when the document was last checked. */
  private checkedSize = -1;

  constructor(
    private readonly request: Request,
    private readonly held: HeldXml,
    private readonly endpoint: Endpoint,
    private readonly list: StreamedList,
  ) {
    this.payload = (endpoint.route.body as RouteBody).payload;
    this.documentKeys = held.checkKeys && new DocumentKeys(held.checkKeys, held.bodySize);
    this.empty = emptyDocument(list.steps);
  }

  get document(): unknown {
    if (!this.stream) return this.empty;
    this.isWatched = true;
    this.checkDocument();
    return this.stream.document;
  }

  get line(): number | undefined {
    return this.stream?.line;
  }

  get failedIndex(): number | undefined {
    return this.stream?.failedIndex;
  }

  async open(): Promise<Iterable<unknown> | AsyncIterable<unknown>> {
    const { held, endpoint, payload, request } = this;
    const { incoming, bodySize, streamSize } = held;
    const isUnread = incoming && !incoming.isTaken;
    const input = await (isUnread ? this.arriving(incoming) : this.keptByOtherParser());
    if (!input && payload.options.required === false) {
      this.empty = undefined;
      return [];
    }
    const rules = endpoint.rules as BodyRules;
    const limits = { ...rules.limits, bodySize, streamSize };
    return (this.stream = new ItemStream(
      { shape: payload.model.shape, path: this.list.path, rules, limits },
      input ?? { chunks: [], charset: charsetOf(request) },
      (dropped) => endpoint.droppedWarnings?.warn(dropped),
    ));
  }

  check(item: unknown): void {
    this.held.checkKeys?.(item);
  }

  beforeItem(): void {
    if (this.isWatched || this.checkedSize < 0) this.checkDocument();
  }

  finish(): void {
    if (!this.stream) return;
    this.checkDocument();
    checkWayToList(this.stream.document, this.list.steps);
  }

  release(): void {
    this.held.incoming?.release();
  }

  private checkDocument(): void {
    const { stream, documentKeys } = this;
    if (!stream || stream.outsideSize === this.checkedSize) return;
    documentKeys?.check(stream.document);
    this.checkedSize = stream.outsideSize;
  }

  /** Nothing if the body is empty. */
  private async arriving(incoming: IncomingBody): Promise<Chunks | undefined> {
    const rest = decompressed(incoming);
    const first = await rest.next();
    return first.done
      ? undefined
      : { chunks: startingWith(first.value, rest), charset: charsetOf(this.request) };
  }

  /** A `text` or `raw` parser of the app's has read the body whole. Nothing if it is empty. */
  private async keptByOtherParser(): Promise<Chunks | undefined> {
    const { request, held, payload } = this;
    const kept = request.rawBody ?? request.body;
    if (typeof kept === 'string' || Buffer.isBuffer(kept)) {
      if (kept.length === 0) return undefined;
      if (Buffer.byteLength(kept) > held.streamSize) throw tooLarge(held.streamSize);
      if (typeof kept !== 'string') return { chunks: [kept], charset: charsetOf(request) };
      const source = await decodeText(request, kept, held.copiedBytes, held.streamSize);
      return { chunks: [source], charset: 'UTF-8' };
    }
    if (!mayHaveBody(nodeRequest(request))) return undefined;
    if (kept !== undefined) throw otherParserError(payload.where);
    throw setupError(
      payload.where,
      'middleware has read the body that was to be streamed. Keep it off this route.',
    );
  }
}
