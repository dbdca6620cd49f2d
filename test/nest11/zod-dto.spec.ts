import { Body, Controller, Post } from '@nestjs/common';
import { ApiBody, ApiCreatedResponse } from '@nestjs/swagger';
import { createXmlCodec } from 'nestjs-xml';
import { verifyXmlDocument } from 'nestjs-xml/testing';
import { cleanupOpenApiDoc, createZodDto } from 'nestjs-zod';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { serve, XML } from '../support/app.js';

const Author = z.object({ age: z.number() }).meta({ id: 'Author' });
const Tag = z
  .object({
    id: z.number().meta({ xml: { attribute: true } }),
    label: z.string().nullable(),
    by: Author,
  })
  .meta({ xml: { name: 'tag' } });
const tag = { id: 1, label: null, by: { age: 2 } };

describe.each([
  ['a named object', Tag, false, tag],
  ['a list of DTOs', Tag, true, [tag]],
  ['a DTO of a list', z.array(Tag), false, [tag, tag]],
  ['a DTO with an id', Author, false, { age: 2 }],
  ['a list of DTOs with an id', Author, true, [{ age: 2 }]],
  ['a DTO of a list with an id', z.array(Author), false, [{ age: 2 }]],
])('%s', (_, schema: any, isArray, value) => {
  const start = (xml) => {
    class Dto extends createZodDto(schema) {}
    @Controller()
    class Echo {
      @Post('output')
      @ApiBody({ type: Dto, isArray })
      @ApiCreatedResponse({ type: Dto.Output, isArray })
      output(@Body() body) {
        return body;
      }
      @Post('input')
      @ApiBody({ type: Dto, isArray })
      @ApiCreatedResponse({ type: Dto, isArray })
      input(@Body() body) {
        return body;
      }
    }
    return serve('express', { xml, controllers: [Echo] });
  };
  const xml = createXmlCodec(isArray ? z.array(schema) : schema, { declaration: false }).write(
    value,
  );

  it('has the XML of its Zod schema', async () => {
    const app = await start({ routes: 'all' });
    for (const path of ['/output', '/input']) {
      expect((await app.postJson(path, value, XML)).text).toBe(xml);
      expect((await app.post(path, xml, { accept: 'application/json' })).json()).toEqual(value);
    }
  });

  it('keeps the JSON half of the document', async () => {
    const [ours, theirs] = [
      (await start({ routes: 'all' })).document(),
      (await start(false)).document(),
    ];
    const json = ({ paths, components }) => ({
      bodies: Object.values(paths).flatMap(({ post }: any) =>
        [post.requestBody, post.responses[201]].map(({ content }) => content['application/json']),
      ),
      schemas: Object.fromEntries(
        Object.entries(components.schemas).filter(([name]) => !name.includes('Xml')),
      ),
    });
    expect(json(ours)).toEqual(json(theirs));
    const cleaned: any = cleanupOpenApiDoc(ours);
    expect(json(cleaned)).toEqual(json(cleanupOpenApiDoc(theirs) as any));
    verifyXmlDocument(cleaned);
  });
});

it("parses a DTO, and each item of a list of them, by the DTO's schema", async () => {
  class Adult extends createZodDto(z.object({ age: z.number().min(18).default(30) })) {}
  expect(await createXmlCodec(Adult).parse('<Adult/>')).toEqual({ age: 30 });
  await expect(
    createXmlCodec([Adult]).parse('<items><Adult/><Adult><age>2</age></Adult></items>'),
  ).rejects.toMatchObject({ code: 'invalid-value', path: '/items/Adult[2]/age' });
});
