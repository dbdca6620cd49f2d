import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlAttribute, XmlRoot } from 'nestjs-xml';

/** The first of `count` classes, each of which may hold all of them. */
export function denseTypes(count: number) {
  const types = Array.from({ length: count }, (_, at) => ({ [`T${at}`]: class {} })[`T${at}`]);
  for (const type of types) {
    ApiProperty({ type: Number })(type.prototype, 'id');
    XmlAttribute()(type.prototype, 'id');
    for (const [at, other] of types.entries())
      ApiProperty({ type: () => other, required: false })(type.prototype, `t${at}`);
  }
  XmlRoot('dense')(types[0]);
  return types[0];
}

/** Serves POST /echo. */
export function echoController(type) {
  @Controller()
  class Echo {
    @Post('echo') @ApiXmlBody({ type }) @ApiXmlResponse({ type }) echo(@Body() body) {
      return body;
    }
  }
  return Echo;
}
