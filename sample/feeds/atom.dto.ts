import { ApiProperty } from '@nestjs/swagger';
import { XmlAttribute, XmlElement, XmlRoot } from 'nestjs-xml';

export class AtomLink {
  @XmlAttribute()
  @ApiProperty({ example: 'https://shop.example/products/1' })
  href!: string;
}

export class AtomAuthor {
  @ApiProperty({ example: 'Lamp shop' })
  name!: string;
}

export class AtomEntry {
  @ApiProperty({ example: 'urn:example:product:1' })
  id!: string;

  @ApiProperty({ example: 'Desk lamp' })
  title!: string;

  @ApiProperty()
  updated!: Date;

  @ApiProperty()
  link!: AtomLink;
}

@XmlRoot('feed', { namespace: 'http://www.w3.org/2005/Atom' })
export class AtomFeed {
  @XmlAttribute('xml:lang')
  @ApiProperty({ example: 'en' })
  language!: string;

  @ApiProperty({ example: 'urn:example:products' })
  id!: string;

  @ApiProperty({ example: 'New lamps' })
  title!: string;

  @ApiProperty()
  updated!: Date;

  @ApiProperty()
  author!: AtomAuthor;

  @XmlElement('entry')
  @ApiProperty({ type: [AtomEntry] })
  entries!: AtomEntry[];
}
