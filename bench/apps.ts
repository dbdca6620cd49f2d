import { setTimeout as sleep } from 'node:timers/promises';
import {
  applyDecorators,
  Body,
  Controller,
  Get,
  Module,
  Post,
  UseInterceptors,
  type INestApplication,
  type NestInterceptor,
  type Type,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ApiBody, ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import {
  ApiXmlBody,
  ApiXmlResponse,
  XmlAttribute,
  XmlItems,
  XmlModule,
  type XmlItemStream,
} from 'nestjs-xml';
import { map } from 'rxjs';
import xml2js from 'xml2js';
import { Product, products, WORDS } from './payloads.js';

const [one] = products(1);
const hundred = products(100);
const accented = products(100, WORDS.accented);

const builder = new xml2js.Builder({
  renderOpts: { pretty: false },
  xmldec: { version: '1.0', encoding: 'UTF-8' },
});
const inXml2jsForm = ({
  id,
  sku,
  name,
  description,
  price,
  inStock,
  tags,
  updated,
}: Product): object => ({
  $: { id, sku },
  name,
  description,
  price: { $: { currency: price.currency }, _: price.amount },
  inStock,
  tags: { tag: tags },
  updated,
});

/** What a team writes today. */
const handWritten: NestInterceptor<Product | Product[]> = {
  intercept(context, next) {
    context.switchToHttp().getResponse<{ type(type: string): void }>().type('application/xml');
    const build = (value: Product | Product[]): string =>
      builder.buildObject(
        Array.isArray(value)
          ? { items: { product: value.map(inXml2jsForm) } }
          : { product: inXml2jsForm(value) },
      );
    return next.handle().pipe(map(build));
  },
};

const idle: NestInterceptor = { intercept: (_, next) => next.handle() };

/** The handlers are async, as real ones are. */
function controllerAt(
  path: string,
  decorate: (type: Type | [Type]) => MethodDecorator,
  body: MethodDecorator = ApiBody({ type: [Product] }),
): Type {
  @Controller(path)
  class Products {
    @Get('1')
    @decorate(Product)
    async one(): Promise<Product> {
      return one;
    }

    @Get('100')
    @decorate([Product])
    async hundred(): Promise<Product[]> {
      return hundred;
    }

    @Get('100-accented')
    @decorate([Product])
    async accented(): Promise<Product[]> {
      return accented;
    }

    @Post('last')
    @body
    async last(@Body() posted: Product[]): Promise<Product | undefined> {
      return posted.at(-1);
    }

    @Get('stream')
    @decorate([Product])
    async *stream(): AsyncGenerator<Product> {
      for (let id = 0; id < 1e6; id++) yield { ...one, id };
    }
  }
  return Products;
}

/** It pauses for a millisecond after every 100 items, and so is slower than any client. */
@Controller('feed')
class Feed {
  @Post()
  @ApiXmlBody({ type: [Product], stream: true })
  async upload(@XmlItems() items: XmlItemStream<Product>): Promise<number> {
    let count = 0;
    for await (const item of items) if (item && ++count % 100 === 0) await sleep(1);
    return count;
  }
}

async function create(
  adapter: string,
  hasModule: boolean,
  controllers: Type[],
): Promise<INestApplication> {
  @Module({ imports: hasModule ? [XmlModule] : [], controllers })
  class AppModule {}
  const platform = adapter === 'Fastify' ? new FastifyAdapter() : new ExpressAdapter();
  return NestFactory.create(AppModule, platform, { logger: ['error'] });
}

export async function serve(adapter: string, hasModule: boolean): Promise<string> {
  const app = await create(adapter, hasModule, [
    controllerAt('json', (type) => ApiOkResponse({ type })),
    controllerAt('idle', (type) => applyDecorators(ApiOkResponse({ type }), UseInterceptors(idle))),
    controllerAt(
      'xml',
      (type) => (hasModule ? ApiXmlResponse({ type }) : UseInterceptors(handWritten)),
      hasModule ? ApiXmlBody({ type: [Product] }) : undefined,
    ),
    ...(hasModule ? [Feed] : []),
  ]);
  await app.listen(0, '127.0.0.1');
  return app.getUrl();
}

/** The milliseconds from decorating 500 routes, on 100 controllers with a DTO each, to the end of `init`. */
export async function startUp(hasModule: boolean): Promise<number> {
  const start = performance.now();
  const decorate = hasModule ? ApiXmlResponse : ApiOkResponse;
  const controllers = Array.from({ length: 100 }, (_, at) => {
    class Dto extends Product {
      @(hasModule ? XmlAttribute() : ApiProperty()) extra!: string;
    }
    Object.defineProperty(Dto, 'name', { value: `Dto${at}` });
    @Controller(`c${at}`)
    class Routes {
      @Get('a') @decorate({ type: Dto }) a(): void {}
      @Get('b') @decorate({ type: Dto }) b(): void {}
      @Get('c') @decorate({ type: Dto }) c(): void {}
      @Get('d') @decorate({ type: [Dto] }) d(): void {}
      @Get('e') @decorate({ type: [Dto] }) e(): void {}
    }
    return Routes;
  });
  await (await create('Express', hasModule, controllers)).init();
  return performance.now() - start;
}
