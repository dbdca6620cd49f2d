import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { Expose } from 'class-transformer';
import { IsBoolean } from 'class-validator';
import {
  ApiXmlBody,
  ApiXmlResponse,
  createXmlCodec,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlText,
} from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { codecOf, doc } from '../support/codec-of.js';
import { xsdErrors } from '../support/xml.js';

const PRESENCE = { booleans: 'presence' } as const;
const BOOLEAN = { type: 'boolean' };

@XmlRoot('job')
class Job {
  @XmlElement(PRESENCE) @IsBoolean() urgent: boolean;
}

describe("booleans: 'presence'", () => {
  it.each<any>([BOOLEAN, { ...BOOLEAN, required: false }, { ...BOOLEAN, nullable: true }])(
    'is an empty element or none, for %j',
    async (schema) => {
      const codec = codecOf(PRESENCE, schema);
      for (const [v, xml] of [
        [true, '<r><v/></r>'],
        [false, '<r/>'],
      ] as const) {
        expect(codec.write({ v }).endsWith(`?>${xml}`)).toBe(true);
        expect(codec.read(xml)).toEqual({ v });
        expect(await codec.parse(xml)).toEqual({ v });
        expect(xsdErrors(codec.xsd(), xml)).toEqual([]);
      }
      expect(codec.write({ v: null })).toBe(codec.write({ v: false }));
      expect(codec.read(doc('\n  '))).toEqual({ v: true });
    },
  );

  it.each(['false', 'true', '0'])('refuses the text %s, as the XSD does', (text) => {
    const codec = codecOf(PRESENCE, BOOLEAN);
    expect(() => codec.read(doc(text))).toThrow(/Expected an empty element.*\/r\/v/);
    expect(xsdErrors(codec.xsd(), doc(text))).not.toEqual([]);
  });

  it('is never false if its enum has only true', async () => {
    const optional = codecOf(PRESENCE, { ...BOOLEAN, enum: [true], required: false });
    expect(await optional.parse('<r/>')).toEqual({});
    expect(await optional.parse(doc(''))).toEqual({ v: true });
    const required = codecOf(PRESENCE, { ...BOOLEAN, enum: [true] });
    await expect(required.parse('<r/>')).rejects.toThrow('The required "v" is missing');
    expect(xsdErrors(required.xsd(), '<r/>')).not.toEqual([]);
  });

  it('does not take another value for true', () => {
    expect(() => codecOf(PRESENCE, BOOLEAN).write({ v: 0 })).toThrow(/r\.v.*a boolean/);
  });

  it('is not dropped where empty elements are tolerated', () => {
    const codec = createXmlCodec(Job, { tolerate: ['empty'] });
    expect(codec.read('<job><urgent/></job>')).toEqual({ urgent: true });
  });

  it('is not false under its other key when it is sent', () => {
    @XmlRoot('job')
    class Renamed {
      @XmlElement(PRESENCE) @Expose({ name: 'is_urgent' }) urgent: boolean;
    }
    const codec = createXmlCodec(Renamed);
    expect(codec.read('<job><urgent/></job>')).toEqual({ urgent: true });
    expect(codec.read('<job><is_urgent/></job>')).toEqual({ is_urgent: true });
    expect(codec.read('<job/>')).toEqual({ is_urgent: false });
  });

  it('tells the members of a union apart, whether it is there or not', () => {
    const urgent = { ...BOOLEAN, xml: { 'x-booleans': 'presence' } };
    const task = {
      type: 'object',
      required: ['urgent', 'id'],
      properties: { urgent, id: { type: 'integer' } },
    };
    const note = { type: 'object', properties: { text: { type: 'string' } } };
    const codec = codecOf({}, { oneOf: [note, task] });
    for (const v of [{ urgent: true, id: 1 }, { urgent: false, id: 1 }, { text: 'b' }])
      expect(codec.read(codec.write({ v }))).toEqual({ v });
  });

  it.each<any>([
    [PRESENCE, BOOLEAN, XmlAttribute],
    [PRESENCE, BOOLEAN, XmlText],
    [PRESENCE, { type: [Boolean] }],
    [{ ...PRESENCE, list: true }, { type: [Boolean] }],
    [{ ...PRESENCE, cdata: true }, BOOLEAN],
    [PRESENCE, { type: String }],
    [PRESENCE, { oneOf: [BOOLEAN, { type: 'string' }] }],
    [PRESENCE, { oneOf: [{ ...BOOLEAN, xml: { name: 'a' } }, { type: 'string' }] }],
  ])('stops start-up for %j on %j', (options, schema, decorator = XmlElement) => {
    expect(() => codecOf(options, schema, decorator)).toThrow(/Row\.v.*booleans/);
  });

  it.each(ADAPTERS)('passes a ValidationPipe on %s, and leaves JSON alone', async (adapter) => {
    @Controller()
    class Jobs {
      @Post()
      @ApiXmlBody({ type: Job })
      @ApiXmlResponse({ type: Job })
      add(@Body(new ValidationPipe()) job: Job) {
        return job;
      }
    }
    const { post } = await serve(adapter, { controllers: [Jobs] });
    expect((await post('/', '<job/>', { accept: 'application/json' })).text).toBe(
      '{"urgent":false}',
    );
    expect((await post('/', '<job><urgent/></job>', XML)).text).toContain('<job><urgent/></job>');
  });
});
