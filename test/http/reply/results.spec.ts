import { describe, expect, it } from 'vitest';
import { ADAPTERS, JSON_TYPE, serve, XML, XML_TYPE } from '../../support/app.js';
import { LAMP_JSON, LAMP_XML } from '../../support/product.js';
import { Replies } from '../../support/replies-controller.js';

const both = async (api, path) => [(await api.get(path)).text, (await api.get(path, XML)).text];

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('works with @Res(), @Header(), @HttpCode() and Observables', async () => {
    const api = await serve(adapter, { controllers: [Replies] });
    for (const path of ['/own', '/through', '/observable', '/json-header'])
      expect(await both(api, path), path).toEqual([LAMP_JSON, LAMP_XML]);
    expect(await both(api, '/own-text')).toEqual(['hi', 'hi']);
    expect(await api.get('/own', XML)).toMatchObject({ status: 203, type: XML_TYPE });
    expect(await api.get('/header')).toMatchObject({
      text: LAMP_XML,
      type: 'text/xml; charset=utf-8',
    });
    expect(await api.get('/header', { accept: 'application/json' })).toMatchObject({
      text: LAMP_JSON,
      type: JSON_TYPE,
    });
    expect((await api.get('/json-header')).type).toContain('application/hal+json');
    expect((await api.get('/json-header', XML)).type).toBe(XML_TYPE);
    expect(await api.post('/accepted', LAMP_XML, XML)).toMatchObject({
      status: 202,
      text: LAMP_XML,
    });
    expect(Object.keys(api.document().paths['/accepted'].post.responses)).toEqual(['202']);
  });
});
