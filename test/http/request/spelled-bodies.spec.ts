import { join } from 'node:path';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { ApiXmlBody, createXmlCodec, XmlElement, XmlRoot } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../../support/app.js';
import { scratch } from '../../support/scratch.js';

class Step {
  @XmlElement({ booleans: 'presence' }) @ApiPropertyOptional() done?: boolean;
}

@XmlRoot('task')
class Task {
  @XmlElement({ booleans: 'presence' }) @ApiPropertyOptional({ nullable: true }) urgent?: boolean;
  @XmlElement({ booleans: 'presence' }) @ApiProperty({ readOnly: true }) locked: boolean;
  @XmlElement({ dateFormat: 'yyMMdd' }) @ApiPropertyOptional({ format: 'date' }) due?: string;
  @XmlElement({ dateFormat: 'yyyyMMddHHmm', timeZone: 'Europe/Warsaw' })
  @ApiPropertyOptional()
  at?: Date;
  @XmlElement({ dateFormat: 'HH:mm', timeZone: 'Europe/Warsaw' })
  @ApiPropertyOptional()
  opens?: Date;
  @XmlElement({ timeZone: 'America/New_York' })
  @ApiPropertyOptional({ format: 'date' })
  day?: string;
  @XmlElement({ flatten: true }) @ApiPropertyOptional() last?: Step;
  @ApiPropertyOptional({ type: [Step] }) steps?: Step[];
}

describe.each(ADAPTERS)('spelled values in a body on %s', (adapter) => {
  let api;
  beforeAll(async () => {
    const files = createXmlCodec(Task).xsd();
    const xsd = join(scratch(files), Object.keys(files)[0]);
    @Controller()
    class Tasks {
      @Post() @ApiXmlBody({ type: Task, xsd }) add(@Body() task: Task) {
        return task;
      }
    }
    api = await serve(adapter, { controllers: [Tasks] });
  });

  it('gives XML no readOnly flag, which a reply does get', async () => {
    expect((await api.post('/', '<task/>')).json()).toEqual({ urgent: false });
    expect(createXmlCodec(Task).read('<task/>')).toEqual({ urgent: false, locked: false });
  });

  it.each([
    {},
    { urgent: null },
    { last: { done: true } },
    { urgent: false, steps: [{}, { done: false }, { done: true }] },
    { due: '2049-12-31', at: '2031-10-26T00:30:00.000Z' },
    { opens: '1970-01-01T10:00:00.000Z', day: '2031-01-15' },
  ])('keeps the JSON %j that the XSD has checked', async (body) => {
    expect((await api.postJson('/', body)).json()).toEqual(body);
  });

  it('leaves out a flattened class of which the XSD saw nothing', async () => {
    expect((await api.postJson('/', { last: { done: false } })).json()).toEqual({});
  });

  it.each([
    [{ due: '1940-05-05' }, '1950 to 2049'],
    [{ at: '2031-10-26T01:30:00.000Z' }, 'The clocks repeat that time in Europe/Warsaw'],
    [{ opens: '2031-07-01T10:00:00Z' }, 'when Europe/Warsaw had another offset'],
    [{ day: '2031-01-15T00:00:00Z' }, 'That is another day in America/New_York'],
  ])('refuses the JSON %j, which would come out of the XSD as another time', async (body, why) => {
    expect(await api.postJson('/', body)).toMatchObject({
      status: 400,
      text: expect.stringContaining(why),
    });
  });
});
