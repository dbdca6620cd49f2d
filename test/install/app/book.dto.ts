import { XmlAttribute, XmlRoot } from 'nestjs-xml';

@XmlRoot('book')
export class Book {
  @XmlAttribute() id!: number;
  title!: string;
}
