import { ApiProperty } from '@nestjs/swagger';
import { XmlAttribute, XmlRoot } from 'nestjs-xml';

@XmlRoot('product')
export class Product {
  @XmlAttribute() id: number;
  @ApiProperty({ example: 'Desk lamp' }) name: string;
}

export const LAMP = { id: 1, name: 'Lamp' };
export const LAMP_XML = '<product id="1"><name>Lamp</name></product>';
export const LAMP_JSON = '{"id":1,"name":"Lamp"}';
