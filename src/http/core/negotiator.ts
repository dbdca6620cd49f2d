import type { IncomingMessage } from 'node:http';
import { NotAcceptableException } from '@nestjs/common';
import { withCharset } from '../../codec/write/charset.js';
import { outranks, parseAccept, rankOf, type Rank } from '../../route/accept.js';
import type { Format } from '../../options/route.js';
import { PROBLEM_TYPE } from '../../route/error-schemas.js';
import { parseMediaType, type MediaType } from '../../common/media-type.js';
import type { Settings } from '../../options/module.js';
import type { Offer } from '../../route/route.js';

/** The parts of a request that decide the format of its reply. */
export type RequestHead = Pick<IncomingMessage, 'headers' | 'url'>;

/** One media type that a reply can have. */
export interface Choice {
  /** `other` is a type that the app writes itself. */
  readonly format: Format | 'other';
  readonly type: MediaType;
  /** As the route names it. */
  readonly label: string;
  /** The `Content-Type` of a reply in UTF-8. */
  readonly contentType: string;
  /** Not listed, and chosen only by a range of at least this specificity. */
  readonly minSpecificity: number;
  /** The client would rather have a type that is not on offer, and which a string may be. */
  readonly isSecondBest?: boolean;
}

const MAX_REMEMBERED = 64;
const PLAIN_JSON = choiceOf('json', 'application/json', 2);
const PROBLEM = choiceOf('xml', PROBLEM_TYPE, 2);

export function choiceOf(format: Choice['format'], label: string, minSpecificity = 0): Choice {
  const type = parseMediaType(label) ?? { essence: label, parameters: new Map<string, string>() };
  return { format, type, label, contentType: withCharset(label, 'UTF-8'), minSpecificity };
}

/** Picks among the media types of one offer. */
export class Negotiator {
  private readonly choices: Choice[];
  private readonly remembered = new Map<string, Choice | null>();

  /**
   * @param favoursJson the route's policy of that name
   * @param isError an error can also be problem details, for a client that asks for them by name
   */
  constructor(
    { formats, jsonTypes, xmlTypes, isGenericXml, otherTypes }: Offer,
    private readonly settings: Settings,
    private readonly favoursJson: boolean,
    isError = false,
  ) {
    const json = jsonTypes.map((type) => choiceOf('json', type));
    // Whatever `@ApiProduces` says, this is what Nest sends unless the handler sets another type.
    if (!json.some(({ type }) => type.essence === PLAIN_JSON.label)) json.push(PLAIN_JSON);
    const choices = { json, xml: xmlTypes.map((type) => choiceOf('xml', type)) };
    this.choices = [
      ...formats.flatMap((format) => choices[format]),
      ...(isGenericXml && formats.includes('xml')
        ? [choiceOf('xml', 'text/xml', favoursJson ? 2 : 1)]
        : []),
      ...(isError ? [PROBLEM] : []),
      ...otherTypes.map((type) => choiceOf('other', type)),
    ];
  }

  get fallback(): Choice {
    return this.choices[0];
  }

  /** `undefined` if the client accepts nothing that is on offer. */
  choose({ headers, url }: RequestHead): Choice | undefined {
    const choice = this.byHeader(headers.accept ?? '');
    const asked = this.askedFormat(url);
    if (!asked || asked === choice?.format) return choice;
    return this.choices.find(({ format }) => format === asked && format !== 'other');
  }

  refusal({ url }: RequestHead): NotAcceptableException {
    const listed = this.choices.filter((choice) => choice.minSpecificity === 0);
    const cause = this.askedFormat(url)
      ? `The parameter "${this.settings.formatParam}" names a format that is not on offer`
      : 'The Accept header allows none of the media types on offer';
    return new NotAcceptableException(`${cause}: ${listed.map(({ label }) => label).join(', ')}`);
  }

  private askedFormat(url = ''): string | undefined {
    const { formatParam } = this.settings;
    const start = formatParam ? url.indexOf('?') : -1;
    if (!formatParam || start < 0) return undefined;
    return new URLSearchParams(url.slice(start)).get(formatParam)?.toLowerCase();
  }

  private byHeader(accept: string): Choice | undefined {
    let choice = this.remembered.get(accept);
    if (choice === undefined) {
      if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
      this.remembered.set(accept, (choice = this.best(accept) ?? null));
    }
    return choice ?? undefined;
  }

  private best(accept: string): Choice | undefined {
    const { respectBrowserAccept, ties } = this.settings;
    const ranges = parseAccept(accept, respectBrowserAccept);
    // Plain Nest answers a client that wants any kind of JSON with its own.
    const json = this.favoursJson
      ? this.choices.find(({ format }) => format === 'json')
      : undefined;
    for (const range of json ? ranges.filter(({ essence }) => essence.endsWith('+json')) : [])
      ranges.push({ ...range, ...json?.type });
    const accepted = (choice: Choice): Rank | undefined => {
      const rank = rankOf(ranges, choice.type);
      return rank[0] > 0 && rank[1] >= choice.minSpecificity ? rank : undefined;
    };
    // A client that names problem details wants them for its errors, whatever comes first.
    const problem = accepted(PROBLEM);
    let winner: [Choice, Rank] | undefined;
    for (const choice of this.choices) {
      const rank = accepted(choice);
      // The default format comes first, and keeps its place unless the header's order counts.
      const isTie = ties === 'server' && winner?.[0].format !== choice.format;
      if (rank && (!winner || outranks(rank, winner[1], isTie))) winner = [choice, rank];
    }
    const quality = winner?.[1][0] ?? 1;
    if (winner && json && ranges.some((range) => range.quality > quality))
      winner[0] = { ...winner[0], isSecondBest: true };
    if (!problem) return winner?.[0];
    if (this.choices.includes(PROBLEM)) return winner?.[0].format === 'xml' ? PROBLEM : winner?.[0];
    const xml = this.choices.find(({ format }) => format === 'xml');
    return winner?.[0] ?? (xml && rankOf(ranges, xml.type)[1] < 0 ? xml : undefined);
  }
}
