import { Test } from '@nestjs/testing';
import { AppModule } from './app.module';

it('answers in XML under Jest', async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  const app = module.createNestApplication();
  await app.listen(0, '127.0.0.1');
  const response = await fetch(`${await app.getUrl()}/users`, {
    headers: { accept: 'application/xml' },
  });
  const text = await response.text();
  await app.close();
  expect(text).toBe('<items><user><name>Al</name></user></items>');
});
