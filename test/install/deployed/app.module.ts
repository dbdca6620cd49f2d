import { Body, Controller, Get, Module, Post } from '@nestjs/common';
import { ApiProperty, PartialType } from '@nestjs/swagger';
import { MaxLength } from 'class-validator';
import { ApiXmlBody, ApiXmlResponse, XmlAttribute, XmlModule } from 'nestjs-xml';
import { contract } from './contract.js';

class Notice {
  @XmlAttribute() order!: number;
  @ApiProperty() @MaxLength(10) name!: string;
}

class Draft extends PartialType(Notice) {}

@Controller('notices')
class NoticesController {
  @Post()
  @ApiXmlBody({ type: Notice, xsd: process.env.NO_XSD ? undefined : contract('notice.xsd') })
  @ApiXmlResponse({ type: Notice })
  receive(@Body() notice: Notice): Notice {
    return notice;
  }

  @Post('drafts')
  draft(@Body() draft: Draft): Draft {
    return draft;
  }

  @Get('latin')
  @ApiXmlResponse({ type: Notice, encoding: 'ISO-8859-1' })
  latin(): Notice {
    return { order: 7, name: 'Müller' };
  }
}

@Module({ imports: [XmlModule.forRoot({ declaration: false })], controllers: [NoticesController] })
export class AppModule {}
