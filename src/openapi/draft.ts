import type { Payload } from '../route/payload.js';

/** Media Type Objects, by media type. */
export type MediaTypes = Record<string, object>;

/** A Response Object or a Request Body Object. */
export interface Part {
  content?: MediaTypes;
}

/** What a response or a body says before its XML is added. */
export interface PartDraft {
  /** All but its media types: the description, the headers and so on. */
  readonly fields: object;
  /** Set where the JSON is to stay as Swagger generates it. Otherwise both formats are made from the payload. */
  readonly generated?: {
    readonly content: MediaTypes;
    /** The components that it refers to. */
    readonly schemas: Record<string, object | undefined>;
  };
  /** The media types that the app has written out in `content`, which win over all others. */
  readonly stated?: MediaTypes;
  /** The `encoding` of `@ApiBody`, for every media type but XML. */
  readonly encoding?: object;
}

/** What an operation says before its XML is added. A part with no draft is left as it is. */
export interface OperationDraft {
  response(status: string, payload: Payload): PartDraft | undefined;
  body(payload: Payload): PartDraft | undefined;
  /** Has Swagger publish these responses beside the others. */
  setResponses(changed: Record<string, Part>): void;
}
