import { ApiExcludeEndpoint, ApiProperty } from '@nestjs/swagger';
import { XmlAttribute } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { createApp, documentOf, serve } from '../support/app.js';
import { denseTypes, echoController } from '../support/dense.js';

const sharing = (type, count) => Array.from({ length: count }, () => echoController(type));
const bodyOf = (api) => api.document().paths['/echo'].post.requestBody.content;

it('warns once of schemas that need the plugin, with the line to add', async () => {
  const { logs } = await serve('express', { controllers: sharing(denseTypes(14), 3) });
  expect(logs).toEqual([expect.stringContaining('swaggerOptions: { plugins: [swaggerUiPlugin] }')]);
  expect(logs[0]).toMatch(/^Echo\.echo /);
});

it('neither warns of a small schema, nor adds to its document', async () => {
  const api = await serve('express', { controllers: sharing(denseTypes(4), 1) });
  expect(api.logs).toEqual([]);
  expect(Object.keys(bodyOf(api)['application/xml'])).toEqual(['schema', 'example']);
});

it("keeps a large schema's example data out of the JSON half", async () => {
  const api = await serve('express', { controllers: sharing(denseTypes(14), 1) });
  const { 'application/json': json, 'application/xml': xml } = bodyOf(api);
  expect(json).toEqual({ schema: { $ref: '#/components/schemas/T0' } });
  expect(xml['x-exampleData']).toEqual((await api.post('/echo', xml.example)).json());
});

it('has Swagger read a class no more often for more routes', async () => {
  const readsFor = async (routes) => {
    let reads = 0;
    class Counted {
      @ApiProperty({ type: () => (reads++, String) }) text;
    }
    const api = await serve('express', { controllers: sharing(Counted, routes) });
    reads = 0;
    expect(Object.keys(api.document().components.schemas)).toEqual(['Counted']);
    return reads;
  };
  expect(await readsFor(6)).toBe(await readsFor(1));
});

it('gives all components to each document of one turn, with the module or without', async () => {
  const type = denseTypes(3);
  const [hidden, shown, other] = sharing(type, 3);
  const { prototype } = hidden;
  ApiExcludeEndpoint()(prototype, 'echo', Object.getOwnPropertyDescriptor(prototype, 'echo'));
  const first = await createApp('express', { controllers: [hidden, shown] });
  const second = await createApp('express', { xml: false, controllers: [other] });
  for (const { app } of [first, first, second, second, first])
    expect(Object.keys(documentOf(app).components.schemas).sort()).toEqual(['T0', 'T1', 'T2']);
});

it('makes no schema of a base class that nothing refers to', async () => {
  let reads = 0;
  class Base {
    @XmlAttribute() @ApiProperty({ type: () => (reads++, String) }) id;
  }
  class Derived extends Base {
    @XmlAttribute() @ApiProperty({ type: String }) kind;
  }
  const api = await serve('express', { controllers: sharing(Derived, 1) });
  const counts = [1, 2].map(() => ((reads = 0), api.document(), reads));
  expect(counts[0]).toBe(counts[1]);
});
