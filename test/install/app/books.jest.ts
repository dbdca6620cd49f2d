import { writeFileSync } from 'node:fs';
import { Test } from '@nestjs/testing';
import { XmlModule } from 'nestjs-xml';
import { BooksController } from './books.controller';

it('records its XML', async () => {
  const module = await Test.createTestingModule({
    imports: [XmlModule.forRoot({ declaration: false })],
    controllers: [BooksController],
  }).compile();
  const app = module.createNestApplication();
  await app.listen(0, '127.0.0.1');
  const response = await fetch(`${await app.getUrl()}/books`, {
    headers: { accept: 'application/xml' },
  });
  const xml = await response.text();
  await app.close();
  expect(response.status).toBe(200);
  writeFileSync('seen.xml', xml);
});
