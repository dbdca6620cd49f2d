import { Test } from '@nestjs/testing';
import { AppModule } from './app.module.js';

it('enforces the XSD under Jest', async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  const app = module.createNestApplication();
  await app.listen(0, '127.0.0.1');
  const response = await fetch(`${await app.getUrl()}/notices`, {
    method: 'POST',
    headers: { 'content-type': 'application/xml' },
    body: '<Notice order="100"><name>Al</name></Notice>',
  });
  const text = await response.text();
  await app.close();
  expect(text).toContain('maxInclusive');
});
