import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { swaggerUiPlugin } from 'nestjs-xml';
import { AppModule } from './app.module.js';

const app = await NestFactory.create<NestExpressApplication>(AppModule, {
  logger: ['warn', 'error'],
});
app.useGlobalPipes(new ValidationPipe());

const config = new DocumentBuilder()
  .setTitle('Lamp shop')
  .setDescription('A catalogue and orders API that speaks XML and JSON.')
  .setVersion('1.0')
  .build();
SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, config), {
  swaggerOptions: { plugins: [swaggerUiPlugin] },
});

const redoc = dirname(createRequire(import.meta.url).resolve('redoc/bundles/redoc.standalone.js'));
app.useStaticAssets(redoc, { prefix: '/redoc-assets' });

await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
const url = await app.getUrl();
console.log(`Swagger UI: ${url}/docs\nReDoc:      ${url}/redoc`);
