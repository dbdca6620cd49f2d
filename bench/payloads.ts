import type { Type } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { XmlAttribute, XmlElement, XmlList, XmlRoot, XmlText } from 'nestjs-xml';

class Price {
  @XmlAttribute() currency!: string;
  @XmlText() amount!: number;
}

@XmlRoot('product')
export class Product {
  @XmlAttribute() id!: number;
  @XmlAttribute() sku!: string;
  @ApiProperty() name!: string;
  @ApiProperty() description!: string;
  @ApiProperty() price!: Price;
  @ApiProperty() inStock!: boolean;
  @XmlList({ wrapper: 'tags', item: 'tag' }) @ApiProperty({ type: [String] }) tags!: string[];
  @ApiProperty() updated!: string;
}

const SHOP = { namespace: 'urn:example:shop', prefix: 's' };
const TEXT = { namespace: 'urn:example:text', prefix: 't' };

@XmlRoot('product', SHOP)
class QualifiedProduct {
  @XmlAttribute() id!: number;
  @XmlAttribute(SHOP) sku!: string;
  @XmlElement(TEXT) name!: string;
  @XmlElement(TEXT) description!: string;
  @XmlElement(SHOP) price!: Price;
  @XmlElement(SHOP) inStock!: boolean;
  @XmlList({ wrapper: 'tags', item: 'tag', ...TEXT })
  @ApiProperty({ type: [String] })
  tags!: string[];
  @XmlElement(SHOP) updated!: string;
}

@XmlRoot('category')
class Category {
  @XmlAttribute() id!: number;
  @ApiProperty() name!: string;
  @ApiPropertyOptional({ type: () => Category }) child?: Category;
}

export const WORDS = {
  ASCII: ['Desk lamp', 'A steel lamp with a long arm and a warm, dimmable light', 'office'],
  accented: ['Lampe à poser', 'Une lampe en acier, à bras articulé et à lumière réglable', 'décor'],
  'CJK and emoji': [
    '卓上ランプ 💡',
    '長いアームと暖かい調光ライトを備えたスチール製のランプです 🎉',
    '事務所',
  ],
  'heavy escaping': [
    '<Desk> & "lamp"',
    '<p>Steel & brass, <b>5" < x > 3"</b> & <i>"warm"</i></p>',
    'R&D',
  ],
};

/** Parsed from JSON, so that its strings are flat, as those from a database driver are. */
export function products(
  count: number,
  [name, description, tag]: string[] = WORDS.ASCII,
): Product[] {
  const all = Array.from({ length: count }, (_, at) => ({
    id: at + 1,
    sku: `LMP-${10000 + at}`,
    name: `${name} ${at}`,
    description,
    price: { currency: 'EUR', amount: (1999 + at * 7) / 100 },
    inStock: at % 3 > 0,
    tags: [tag, 'LED', 'new'],
    updated: new Date(1.8e12 + at * 6e4).toISOString(),
  }));
  return JSON.parse(JSON.stringify(all)) as Product[];
}

function category(id: number, depth: number): Category {
  return { id, name: 'Lamps', ...(depth > 1 && { child: category(id + 1, depth - 1) }) };
}

export interface Payload {
  readonly name: string;
  readonly type: Type;
  readonly items: readonly object[];
}

export const PAYLOADS: readonly Payload[] = [
  { name: '1 product', type: Product, items: products(1) },
  ...Object.entries(WORDS).map(([name, words]) => ({
    name: `1,000, ${name}`,
    type: Product,
    items: products(1000, words),
  })),
  { name: '1,000, namespaced', type: QualifiedProduct, items: products(1000) },
  {
    name: '100, nested 50 deep',
    type: Category,
    items: Array.from({ length: 100 }, (_, at) => category(at, 50)),
  },
];
