import { applyDecorators, Catch, Controller, Get, Res, UseFilters } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Exclude } from 'class-transformer';
import { ApiXmlResponse, xml2jsDocument, XmlRoot } from 'nestjs-xml';
import { expect } from 'vitest';
import { content } from '../support/xml.js';
import { type Row, start, table, TYPES } from './table.js';

@XmlRoot('user')
export class User {
  @ApiProperty() name: string = 'Al';
  @ApiProperty({ required: false }) @Exclude() password: string = 'secret';
}

const SHOWN = { name: 'Al' };

@Catch()
class UserFilter {
  catch(_error, host) {
    answer(host.switchToHttp().getResponse().status(409), new User());
  }
}

/** Sends data through Express's response or Fastify's reply. */
export const answer = (response, data) =>
  void (response.json ? response.json(data) : response.send(data));

/** The ways in which data leaves an app, each with what is left once `password` is hidden. */
const EXITS = {
  handler: { type: User, run: () => new User(), data: SHOWN },
  list: { type: [User], run: () => [new User(), new User()], data: [SHOWN, SHOWN] },
  stream: {
    type: [User],
    async *run() {
      yield* [new User(), new User()];
    },
    data: [SHOWN, SHOWN],
  },
  '@Res()': { type: User, run: (response) => answer(response, new User()), data: SHOWN },
  filter: { type: User, run: () => Promise.reject(new Error('taken')), status: 409, data: SHOWN },
  xml2jsDocument: { run: () => xml2jsDocument({ user: { ...new User() } }), data: { user: SHOWN } },
};
export type Exit = keyof typeof EXITS;

export interface ReplyRow extends Omit<Row, 'route'> {
  /** Default: all. */
  exits?: Exit[];
  route?: (exit: Exit) => any[];
  /** The app's own media type for JSON. */
  jsonType?: string;
}

function users(exit: Exit, route: any[]) {
  const { type, run }: any = EXITS[exit];
  const filters = exit === 'filter' ? [UseFilters(UserFilter)] : [];

  @Controller()
  class Users {
    @applyDecorators(Get(), ApiXmlResponse(type && { type }), ...filters, ...route)
    find(@Res({ passthrough: exit !== '@Res()' }) response) {
      return run(response);
    }
  }
  return Users;
}

/** The data of a document whose leaves are all strings. */
export function dataOf(xml: string, { keepRoot = false } = {}) {
  const entry = ({ name, attributes, children }) => {
    expect(attributes).toEqual({});
    const key = name.replace('{}', '');
    if (children.every((child) => typeof child === 'string')) return [key, children.join('')];
    const entries = children.map(entry);
    return [key, key === 'items' ? entries.map(([, item]) => item) : Object.fromEntries(entries)];
  };
  const [root, data] = entry(content(xml));
  return keepRoot ? { [root]: data } : data;
}

/** Each row hides `password`, and is tried on each of its exits. */
export const replyTable = (rows: ReplyRow[]) =>
  table(
    rows.flatMap((row) =>
      (row.exits ?? (Object.keys(EXITS) as Exit[])).map((exit) => ({
        ...row,
        way: `${row.way}: ${exit}`,
        route: row.route?.(exit) ?? [],
        exit,
      })),
    ),
    async (row, adapter, format) => {
      const api = await start(row, adapter, [users(row.exit, row.route)]);
      const reply = await api.get('/', { accept: TYPES[format] });

      const { status = 200, data }: any = EXITS[row.exit];
      const type = (format === 'JSON' && row.jsonType) || TYPES[format];
      expect([reply.status, reply.type?.split(';')[0]]).toEqual([status, type]);
      const keepRoot = row.exit === 'xml2jsDocument';
      expect(format === 'JSON' ? reply.json() : dataOf(reply.text, { keepRoot })).toEqual(data);
    },
  );
