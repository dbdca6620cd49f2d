import type { AbstractHttpAdapter } from '@nestjs/core';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { verifyXmlDocument } from 'nestjs-xml/testing';
import { AppModule } from './app.module.js';

async function bootstrap(): Promise<void> {
  const name = process.env.PLATFORM ?? 'express';
  const platform = (await import(`@nestjs/platform-${name}`)) as Record<
    string,
    new () => AbstractHttpAdapter
  >;
  const adapter = new (platform.FastifyAdapter ?? platform.ExpressAdapter)();
  const app = await NestFactory.create(AppModule, adapter, { logger: ['error'] });
  const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  verifyXmlDocument(document);
  SwaggerModule.setup('docs', app, document, { ui: false });
  await app.listen(0, '127.0.0.1');
  console.log(await app.getUrl());
}

void bootstrap();
