import { applyDecorators, Body, Controller, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, XmlRoot } from 'nestjs-xml';
import { expect } from 'vitest';
import { type Format, type Row, start, table, TYPES } from './table.js';

@XmlRoot('note')
export class Note {
  @ApiProperty() text: string;
}

interface Outcome {
  status: number;
  /** The body that the handler got. Without it, the handler must not run. */
  got?: unknown;
  /** The error's message, where the app words it. */
  message?: unknown;
}

export interface BodyRow extends Row {
  /** Sent as JSON, or as elements under `<note>`. Default `{ text: 'a' }`. */
  send?: object;
  /** Sent as it is, in place of `send`. */
  raw?: Record<Format, string>;
  encode?: (text: string) => Buffer;
  headers?: object;
  /** Parameters of the media type. */
  parameters?: string;
  /** The app's own media type for JSON. */
  jsonType?: string;
  method?: string;
  path?: string;
  /** The class of the handler's body. Default `Note`. */
  type?: any;
  xsd?: string;
  /** In place of one `POST /notes`. Their handlers call `take` with the body. */
  controllers?: (take: (body: unknown) => void) => any[];
  outcome: Outcome;
  /** Only where XML is meant to differ. */
  outcomeInXml?: Outcome;
  /** The codes of the warnings that XML causes, where the row is about them. JSON causes none. */
  warnings?: string[];
}

const element = (name: string, value): string =>
  `<${name}>${
    typeof value === 'object'
      ? Object.entries(value)
          .map(([key, child]) => element(key, child))
          .join('')
      : value
  }</${name}>`;

export const written = (data: object, format: Format) =>
  format === 'JSON' ? JSON.stringify(data) : element('note', data);

export function notes(take, { type = Note, xsd, route = [] }: Partial<BodyRow> = {}) {
  @Controller('notes')
  class Notes {
    @applyDecorators(Post(), ApiXmlBody({ type, xsd }), ...route)
    @Reflect.metadata('design:paramtypes', [type])
    add(@Body() body) {
      take(body);
    }
  }
  return [Notes];
}

export const bodyTable = (rows: BodyRow[]) =>
  table(rows, async (row, adapter, format) => {
    const taken = [];
    const take = (body) => void taken.push(JSON.stringify(body ?? null));
    const api = await start(row, adapter, row.controllers?.(take) ?? notes(take, row));

    const text = row.raw?.[format] ?? written(row.send ?? { text: 'a' }, format);
    const type = (format === 'JSON' && row.jsonType) || TYPES[format];
    const reply = await api.send(
      row.method ?? 'POST',
      row.path ?? '/notes',
      { 'content-type': type + (row.parameters ?? ''), ...row.headers },
      row.encode?.(text) ?? text,
    );

    const expected = (format === 'XML' && row.outcomeInXml) || row.outcome;
    expect({
      status: reply.status,
      got: taken.map((body) => JSON.parse(body)),
      message: expected.message && reply.text && reply.json().message,
    }).toEqual({ ...expected, got: 'got' in expected ? [expected.got] : [] });
    if (row.warnings)
      expect(api.logs.flatMap((line) => /\[([a-z-]+)\]$/.exec(line)?.[1] ?? [])).toEqual(
        format === 'XML' ? row.warnings : [],
      );
  });
