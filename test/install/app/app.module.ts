import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  ForbiddenException,
  Get,
  Module,
  Post,
  UseInterceptors,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { Exclude } from 'class-transformer';
import {
  ApiXmlBody,
  ApiXmlResponse,
  XmlAttribute,
  XmlElement,
  XmlList,
  XmlModule,
  XmlNegotiated,
  XmlRoot,
} from 'nestjs-xml';

class Maker {
  @ApiProperty() name!: string;
}

@XmlRoot('product', { namespace: 'urn:shop' })
export class Product {
  @XmlAttribute() id!: number;
  @XmlElement('by') maker!: Maker;
  @XmlList({ wrapper: 'tags', item: 'tag' }) @ApiProperty({ type: [String] }) tags!: string[];
}

@XmlRoot('user')
class User {
  @ApiProperty() name: string = 'Al';
  @Exclude() password: string = 'secret';
}

@Controller()
class ShopController {
  @Post('products/:id')
  @ApiXmlBody({ type: Product, xsd: process.env.XSD })
  @ApiXmlResponse({ type: Product })
  save(@Body() product: Product): Product {
    return product;
  }

  @Get('users')
  @UseInterceptors(ClassSerializerInterceptor)
  @XmlNegotiated()
  @ApiOkResponse({ type: [User] })
  async *users(): AsyncGenerator<User> {
    yield new User();
  }

  @Get('locked')
  @ApiXmlResponse({ type: Product, formats: ['xml'] })
  locked(): void {}
}

@Module({
  imports: [XmlModule.forRoot({ declaration: false, xsd: { path: '/schemas' } })],
  controllers: [ShopController],
})
export class AppModule {
  configure(consumer: MiddlewareConsumer): void {
    const refuse = (): never => {
      throw new ForbiddenException();
    };
    consumer.apply(refuse).forRoutes('locked');
  }
}
