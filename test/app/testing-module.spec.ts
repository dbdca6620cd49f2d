import { Test } from '@nestjs/testing';
import { XmlModule } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { adapterFor, ADAPTERS, client, documentOf, XML } from '../support/app.js';
import { LAMP_XML } from '../support/product.js';
import { Replies } from '../support/replies-controller.js';

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('works in a testing module, documented before init', async () => {
    const module = await Test.createTestingModule({
      imports: [XmlModule.forRoot({ declaration: false })],
      controllers: [Replies],
    }).compile();
    const app = module.createNestApplication(adapterFor(adapter));
    const before = documentOf(app);
    await app.listen(0, '127.0.0.1');
    try {
      expect((await client(await app.getUrl()).post('/accepted', LAMP_XML, XML)).text).toBe(
        LAMP_XML,
      );
      expect(documentOf(app)).toEqual(before);
    } finally {
      await app.close();
    }
  });
});
