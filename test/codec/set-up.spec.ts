import { Logger } from '@nestjs/common';
import { createXmlCodec, XmlElement } from 'nestjs-xml';
import { expect, it, onTestFinished, vi } from 'vitest';

it('warns of the types that a route warns of', () => {
  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  class Vague {
    @XmlElement() n!: number | string;
    @XmlElement() list!: number[];
  }
  createXmlCodec(Vague);
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringMatching(/^Vague\.list .*\[unknown-item-type]$/),
    expect.stringMatching(/^Vague\.n .*\[unknown-property-type]$/),
  ]);
});

it('takes the schemas of a Swagger 2.0 file', async () => {
  const schemas = {
    Blob: {
      type: 'object',
      properties: {
        Name: { $ref: '#/definitions/BlobName' },
        Size: { type: 'integer', 'x-nullable': true },
      },
    },
    BlobName: {
      type: 'object',
      properties: {
        Encoded: { type: 'boolean', xml: { attribute: true } },
        content: { type: 'string', xml: { 'x-ms-text': true } },
      },
    },
  };
  const codec = createXmlCodec({ $ref: '#/definitions/Blob' }, { schemas, declaration: false });
  const blob = { Name: { Encoded: true, content: 'a' }, Size: null };
  expect(codec.write(blob)).toMatch(/^<Blob[^>]*><Name Encoded="true">a<\/Name><Size /);
  expect(await codec.parse(codec.write(blob))).toEqual(blob);
  expect(() => createXmlCodec({ $ref: '#/definitions/Gone' }, { schemas })).toThrow(
    '"#/definitions/Gone" is not a known schema',
  );
});

it("prefers a root schema's own definitions", () => {
  const root = {
    properties: { a: { $ref: '#/definitions/A' } },
    definitions: { A: { type: 'integer' } },
  };
  const codec = createXmlCodec(root, { root: 'r', schemas: { A: { type: 'string' } } });
  expect(codec.read('<r><a>1</a></r>')).toEqual({ a: 1 });
});
