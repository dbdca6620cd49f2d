import { Body, Controller, Get, NotFoundException, Post, Res } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, ApiResponse } from '@nestjs/swagger';
import { ApiXmlResponse, XmlAttribute, XmlRoot } from 'nestjs-xml';
import { map } from 'rxjs';
import { serve } from './app.js';
import { LAMP, Product } from './product.js';

@XmlRoot('result')
export class Result {
  @XmlAttribute() code: number;
  @ApiProperty({ type: Object }) data: unknown;
}
class Plain {
  @ApiProperty() n: number = 1;
}
const lamp = () => Object.assign(new Product(), LAMP);

@Controller()
class Routes {
  @Get('one') @ApiOkResponse({ type: Product, example: LAMP }) one() {
    return LAMP;
  }
  @Get('list') @ApiOkResponse({ type: [Product] }) list() {
    return [LAMP];
  }
  @Get('plain-list') @ApiOkResponse({ type: [Plain] }) plainList() {
    return [{ n: 1 }];
  }
  @Get('text') @ApiOkResponse({ type: String }) text() {
    return 'hi';
  }
  @Get('stream') @ApiXmlResponse({ type: [Product] }) async *stream() {
    yield LAMP;
  }
  @Get('bare') @ApiXmlResponse({ type: Product, envelope: false }) bare() {
    return LAMP;
  }
  @Get('own') @ApiOkResponse({ type: Product }) own(@Res() reply: any) {
    reply.send(LAMP);
  }
  @Get('instance') instance() {
    return lamp();
  }
  @Get('instances') instances() {
    return [lamp()];
  }
  @Get('hintless') hintless() {
    return new Plain();
  }
  @Get('statusless') @ApiResponse({ type: Product }) statusless() {
    return LAMP;
  }
  @Get('statusless-error') @ApiResponse({ type: Product }) missing() {
    throw new NotFoundException();
  }
  @Post('plains') plains(@Body() body: Plain) {
    return body;
  }
}

/** Puts each reply but that of /bare in a `Result`. */
export const wrap = {
  intercept: (context, next) =>
    next
      .handle()
      .pipe(map((data) => (context.getHandler().name === 'bare' ? data : { code: 0, data }))),
};

/** Serves the controller under `routes: 'all'`, with these options and global interceptors. */
export const all = (adapter, xml = {}, ...interceptors) =>
  serve(adapter, {
    controllers: [Routes],
    xml: { routes: 'all', ...xml },
    setup: (app) => void app.useGlobalInterceptors(...interceptors),
  });
