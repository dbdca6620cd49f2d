import { Body, Controller, Get, Header, HttpCode, Post, Res } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { of } from 'rxjs';
import { LAMP, Product } from './product.js';

/** The ways in which a handler can give its reply. */
@Controller()
export class Replies {
  @Get('lamp') @ApiXmlResponse({ type: Product }) lamp() {
    return LAMP;
  }
  @Get('own') @ApiXmlResponse({ type: Product }) own(@Res() reply: any) {
    reply.status(203).send(LAMP);
  }
  @Get('own-text') @ApiXmlResponse({ type: Product }) text(@Res() reply: any) {
    reply.type('text/plain').send('hi');
  }
  @Get('through') @ApiXmlResponse({ type: Product }) through(
    @Res({ passthrough: true }) reply: any,
  ) {
    reply.header('x-a', '1');
    return LAMP;
  }
  @Get('header') @Header('Content-Type', 'text/xml') @ApiXmlResponse({ type: Product }) header() {
    return LAMP;
  }
  @Get('json-header')
  @Header('Content-Type', 'application/hal+json')
  @ApiXmlResponse({ type: Product })
  hal() {
    return LAMP;
  }
  @Post('accepted')
  @HttpCode(202)
  @ApiXmlBody({ type: Product })
  @ApiXmlResponse({ type: Product })
  accepted(@Body() body: object) {
    return body;
  }
  @Get('observable') @ApiXmlResponse({ type: Product }) observable() {
    return of(LAMP);
  }
  @Get('big') @ApiXmlResponse({ type: [Product] }) big() {
    return Array(100).fill(LAMP);
  }
}
