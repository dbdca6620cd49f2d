import { join } from 'node:path';
import {
  ApiExtraModels,
  ApiProperty,
  ApiPropertyOptional,
  getSchemaPath,
  PartialType,
} from '@nestjs/swagger';
import { Expose } from 'class-transformer';
import * as fc from 'fast-check';
import {
  createXmlCodec,
  XmlAttribute,
  XmlElement,
  XmlList,
  XmlReadError,
  XmlRoot,
} from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { importXsd } from '../../../src/import/import-xsd.js';
import { load } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

async function refusal(parsing: Promise<unknown>): Promise<string> {
  const error = await parsing.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(XmlReadError);
  return `${error.code} ${error.path} ${error.line}`;
}

class Line {
  @XmlAttribute() @ApiProperty({ minimum: 1 }) qty!: number;
  @XmlElement() @ApiProperty({ enum: ['kg', 'm'] }) unit!: string;
}

@XmlRoot('order')
class Order {
  @XmlElement() @ApiProperty({ readOnly: true }) id!: number;
  @XmlElement() @ApiProperty({ writeOnly: true }) pin!: string;
  @XmlElement() at!: Date;
  @XmlElement() @ApiPropertyOptional({ maxLength: 3 }) currency: string = 'EUR';
  @XmlList({ wrapper: 'lines', item: 'line' })
  @ApiProperty({ type: [Line], minItems: 1 })
  lines!: Line[];
  @XmlList({ item: 'tag' })
  @ApiPropertyOptional({ type: 'array', items: { type: 'string', minLength: 2 } })
  tags?: string[];
  isPaid = false;
  #count = (): number => this.lines.length;

  count(): number {
    return this.#count();
  }
}

const orders = createXmlCodec(Order);
const ORDER = `<order>
  <id>1</id>
  <at>2031-04-05T23:30:00.25-03:00</at>
  <lines>
    <line qty="1"><unit>kg</unit></line>
    <line qty="2">
      <unit>m</unit>
    </line>
  </lines>
  <tag>aa</tag>
  <tag>bb</tag>
</order>`;
const withMore = (xml: string): string => ORDER.replace('</order>', `${xml}</order>`);

describe('checks', () => {
  it.each([
    ['<id>1</id>', '', 'missing-value /order/id 1'],
    [' qty="2"', '', 'missing-value /order/lines/line[2]/@qty 6'],
    ['qty="2"', 'qty="0"', 'invalid-value /order/lines/line[2]/@qty 6'],
    ['>m<', '>ft<', 'invalid-value /order/lines/line[2]/unit 7'],
    ['>bb<', '>b<', 'invalid-value /order/tag[2] 11'],
    [/<line [^]*<\/line>/, '', 'invalid-value /order/lines 4'],
    ['<id>1</id>', `<id ${XSI} xsi:nil="true"/>`, 'wrong-type /order/id 2'],
    ['<id>1', '<id>one', 'wrong-type /order/id 2'],
    ['<id>1', '<id>99999999999999999999999', 'wrong-type /order/id 2'],
    ['04-05T', '02-30T', 'invalid-value /order/at 3'],
    ['-03:00', '-99:00', 'invalid-value /order/at 3'],
    [/2031[^<]*/, 'soon', 'invalid-value /order/at 3'],
    ['</order>', '<currency>EURO</currency></order>', 'invalid-value /order/currency 12'],
  ])('refuses %s as %j', async (from, to, expected) => {
    expect(await refusal(orders.parse(ORDER.replace(from, to)))).toBe(expected);
  });

  it('checks maps, closed objects and lists in one text', async () => {
    const codec = createXmlCodec({
      type: 'object',
      xml: { name: 'r' },
      additionalProperties: false,
      properties: {
        map: {
          type: 'object',
          required: ['a'],
          additionalProperties: { type: 'integer', maximum: 5 },
        },
        ids: { type: 'array', maxItems: 1, items: { type: 'integer' }, xml: { 'x-list': true } },
      },
    });
    const of = (xml: string) => refusal(codec.parse(`<r>\n${xml}</r>`));
    expect(await of('<map><a>1</a>\n<b>6</b></map>')).toBe('invalid-value /r/map/b 3');
    expect(await of('<map/>')).toBe('missing-value /r/map 2');
    expect(await of('<ids>1 2</ids>')).toBe('invalid-value /r/ids 2');
    expect(await of('<other/>')).toBe('undeclared /r/other 2');
  });

  it('runs no pattern, and names few of many codes', async () => {
    const slow = createXmlCodec({ type: 'string', pattern: '^(a+)+$' }, { root: 'r' });
    expect(await slow.parse(`<r>${'a'.repeat(99)}!</r>`)).toHaveLength(100);
    const codes = Array.from({ length: 95_000 }, (_, at) => `c${at}`);
    await expect(
      createXmlCodec({ type: 'string', enum: codes }, { root: 'r' }).parse('<r>x</r>'),
    ).rejects.toThrow(/c19 and 94980 more \(\/r,/);
  });
});

describe('values', () => {
  const parse = (schema: object, text: string) =>
    createXmlCodec(schema, { root: 'r' }).parse(`<r>${text}</r>`);
  const cents = { type: 'number', multipleOf: 0.01 };
  const decimal = { type: 'string', format: 'decimal' };
  const day = { type: 'string', format: 'date' };
  const time = { type: 'string', format: 'date-time' };
  const long = { type: 'integer', format: 'int64', minimum: -1e18, maximum: 1e18 };

  it.each([
    [cents, '1000000000.06', '1000000000.065'],
    [cents, '-19.99', '0.0001'],
    [cents, String(0.1 + 0.2), '0.305'],
    [{ type: 'number', multipleOf: 1 / 60 }, '0.5', '0.51'],
    [{ ...decimal, maximum: Number('99999999999999.99') }, '99999999999999.99', '100000000000000'],
    [{ type: 'number', multipleOf: 2.5e-7 }, '1e-6', '1e-7'],
    [{ ...decimal, multipleOf: 0.03 }, `${'3'.repeat(500)}.30`, `${'3'.repeat(500)}.31`],
    [{ ...decimal, maximum: 0.1 }, '+0.100', '0.10000000000000000001'],
    [{ ...decimal, minimum: 1 }, '01.0', '0.99999999999999999999'],
    [long, '1000000000000000000', '1000000000000000001'],
    [long, '-1000000000000000000', '-1000000000000000001'],
    [day, '2020-02-29+02:00', '2020-02-31'],
    [day, '12000-02-29', '2100-02-29'],
    [time, '2016-12-31T23:59:60Z', '2020-01-01T99:99:99Z'],
    [time, '2020-01-01T24:00:00', '2020-01-01T24:00:01'],
    [time, '2020-04-30T10:00:00+14:00', '2020-04-31T10:00:00Z'],
    [{ type: 'string', maxLength: 3 }, ' a  b ', 'a b c'],
    [{ ...decimal, enum: ['1.0'] }, '1', '10'],
    [{ type: 'string', enum: ['1.0'] }, '1.0', '1.00'],
  ])('are checked against %j', async (schema, good, bad) => {
    await parse(schema, good);
    expect(await refusal(parse(schema, bad))).toBe('invalid-value /r 1');
  });

  it.each([
    '9999-12-31T23:59:59-05:00',
    '9999-12-31T23:59:59.9999999-08:00',
    '0000-01-01T00:00:00+01:00',
  ])('may be the Date %s', async (text) => {
    expect(await parse(Date, text)).toEqual(new Date(text));
    expect(await parse([Date], `<item>${text}</item>`)).toEqual([new Date(text)]);
  });

  it('may have any spelling that their XSD allows, and get the declared one', async () => {
    const element = (name: string, base: string, facet: string) =>
      `<xs:element name="${name}"><xs:simpleType><xs:restriction base="xs:${base}"><xs:${facet}/></xs:restriction></xs:simpleType></xs:element>`;
    const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
      <xs:element name="r"><xs:complexType><xs:sequence>
        ${element('short', 'token', 'maxLength value="3"')}
        ${element('words', 'token', 'enumeration value="a b"')}
        ${element('rate', 'decimal', 'enumeration value="1.0"')}
      </xs:sequence></xs:complexType></xs:element></xs:schema>`;
    const xsd = join(scratch({ 'r.xsd': schema }), 'r.xsd');
    const codec = createXmlCodec(load(importXsd(xsd).source).R, { xsd });
    expect(
      await codec.parse('<r><short>\n  abc\n</short><words>a  b</words><rate>1.00</rate></r>'),
    ).toEqual({ short: 'abc', words: 'a b', rate: '1.0' });
  });

  it.each([2500, 50_000])('that are %i levels deep are read or refused', async (depth) => {
    @XmlRoot('t')
    class Tree {
      @ApiPropertyOptional({ type: () => Tree }) t?: Tree;
    }
    const outcome = await createXmlCodec(Tree, { limits: { depth: Infinity } })
      .parse('<t>'.repeat(depth) + '</t>'.repeat(depth))
      .catch((error) => error);
    expect(outcome instanceof Tree || outcome.code === 'too-deep').toBe(true);
  });
});

describe('instances', () => {
  it('are not made of a class whose properties are unknown', async () => {
    class Decimal {
      constructor(readonly digits: string) {}
    }
    class Marker {}
    @XmlRoot('r')
    class Price {
      @XmlElement() @ApiPropertyOptional() net?: Decimal;
      @XmlElement() @ApiPropertyOptional() free?: Marker;
    }
    const codec = createXmlCodec(Price);
    const price = await codec.parse('<r><net>1.5</net><free/></r>');
    expect([price.net, price.free.constructor]).toEqual(['1.5', Marker]);
    for (const xml of ['<net/>', '<net><digits>1</digits></net>', '<free a="1"/>'])
      expect(await refusal(codec.parse(`<r>${xml}</r>`))).toMatch(/^wrong-type \/r\/(net|free) 1/);

    @XmlRoot('ok')
    class Ok {
      isOk(): boolean {
        return true;
      }
    }
    expect((await createXmlCodec(Ok).parse('<ok id="1"/>')).isOk()).toBe(true);
  });

  it('need classes of different names, which read and write do not', async () => {
    const address = () => {
      class Address {
        @XmlElement() city!: string;
      }
      return Address;
    };
    @XmlRoot('r')
    class Trip {
      @ApiProperty({ type: address() }) from!: object;
      @ApiProperty({ type: address() }) to!: object;
    }
    const codec = createXmlCodec(Trip);
    const trip = { from: { city: 'a' }, to: { city: 'b' } };
    expect(codec.read(codec.write(trip))).toEqual(trip);
    await expect(codec.parse(codec.write(trip))).rejects.toThrow('two classes are named Address');
  });

  it('come from a fragment too, unchecked, and are written as what they were', () => {
    @XmlRoot('cat')
    class Cat {
      @XmlElement() born!: Date;
    }
    @XmlRoot('dog')
    class Dog {
      @XmlElement() born!: Date;
    }
    const codec = createXmlCodec({ oneOf: [Cat, Dog] }, { declaration: false });
    const xml = '<dog><born>2031-04-05T00:00:00.000Z</born></dog><cat/>';
    const pets = codec.readFragment(xml);
    expect(pets.map((pet) => pet.constructor)).toEqual([Dog, Cat]);
    expect(pets[0].born).toEqual(new Date('2031-04-05'));
    expect(pets.map((pet) => codec.write(pet)).join('')).toBe(xml);
    expect(() => codec.readFragment('<cat/>\n<dog><born>soon</born></dog>')).toThrow(
      expect.objectContaining({ code: 'invalid-value', path: '/dog/born', line: 2 }),
    );
  });

  it('are made at every depth, with their defaults and private fields', async () => {
    const order = await orders.parse(ORDER);
    expect([order.constructor, order.lines[1].constructor]).toEqual([Order, Line]);
    expect([order.count(), order.currency, order.pin]).toEqual([2, 'EUR', undefined]);
    expect(order.at).toEqual(new Date('2031-04-06T02:30:00.250Z'));
    const lines = await createXmlCodec([Line]).parse(
      '<items><Line qty="1"><unit>m</unit></Line></items>',
    );
    expect(lines[0]).toBeInstanceOf(Line);
  });

  it('keep an undeclared element, unless it would replace a member', async () => {
    expect(await orders.parse(withMore('<note>a</note>'))).toHaveProperty('note', 'a');
    for (const name of ['count', 'isPaid', 'constructor', '__proto__', 'toString'])
      expect(await refusal(orders.parse(withMore(`<${name}><a>1</a></${name}>`)))).toBe(
        `undeclared /order/${name} 12`,
      );
  });

  @XmlRoot('t')
  class Typed {
    @XmlAttribute() @ApiProperty({ type: String, format: 'date' }) day!: Date;
    @XmlElement() @ApiPropertyOptional({ type: [Date] }) times?: Date[];
    @XmlElement() @ApiPropertyOptional({ type: Date, nullable: true }) end?: Date | null;
    @XmlElement() @ApiPropertyOptional({ format: 'date-time' }) text?: string;
    @XmlElement({ dateFormat: 'dd.MM.yyyy' }) @ApiPropertyOptional() born?: Date;
    @XmlElement() @ApiPropertyOptional() big?: bigint;
    @XmlElement() @ApiPropertyOptional({ type: 'integer' }) small?: number;
  }

  it('have a Date or a bigint where one is declared', async () => {
    const xml = `<t day="2031-04-05" ${XSI}><times>2031-04-05T10:00:00</times>
      <times>2031-04-05T24:00:00Z</times><end xsi:nil="true"/><text>2031-04-05T10:00:00Z</text>
      <born>05.04.2031</born><big>7</big></t>`;
    const expected = {
      day: new Date('2031-04-05'),
      times: [new Date('2031-04-05T10:00Z'), new Date('2031-04-06')],
      end: null,
      text: '2031-04-05T10:00:00Z',
      born: new Date('2031-04-05'),
      big: 7n,
    };
    @XmlRoot('t')
    class Mapped extends PartialType(Typed) {}
    expect({ ...(await createXmlCodec(Typed).parse(xml)) }).toEqual(expected);
    expect({ ...(await createXmlCodec(Mapped).parse(xml)) }).toEqual(expected);
    const long = '<t day="2031-04-05"><small>9007199254740993</small></t>';
    expect(await refusal(createXmlCodec(Typed).parse(long))).toBe('wrong-type /t/small 1');
  });

  it('have the Date that was written', async () => {
    const codec = createXmlCodec(Typed);
    const dates = fc.date({ min: new Date('0001'), max: new Date('9999'), noInvalidDate: true });
    await fc.assert(
      fc.property(dates, async (end) => {
        expect((await codec.parse(codec.write({ day: end, end }))).end).toEqual(end);
      }),
    );
  });

  it('have the dates of an object literal that the CLI plugin describes', async () => {
    class Trip {
      static _OPENAPI_METADATA_FACTORY = () => ({
        leg: { required: true, type: () => ({ at: { required: true, type: () => Date } }) },
      });
    }
    expect(
      await createXmlCodec(Trip).parse('<Trip><leg><at>2031-04-05T00:00:00Z</at></leg></Trip>'),
    ).toEqual({ leg: { at: new Date('2031-04-05') } });
  });

  it('get a renamed property under its own key, and only from its declared node', async () => {
    @XmlRoot('u')
    class User {
      @XmlElement() @ApiPropertyOptional({ name: 'user_age', maximum: 150 }) age?: number;
      @XmlElement() @Expose({ name: 'full_name' }) name!: string;
      @ApiProperty() get label(): string {
        return `${this.name}!`;
      }
    }
    const users = createXmlCodec(User);
    const user = await users.parse(
      '<u><user_age>7</user_age><full_name>A</full_name><label>x</label></u>',
    );
    expect([{ ...user }, user.label]).toEqual([{ age: 7, name: 'A' }, 'A!']);
    expect(await refusal(users.parse('<u><age>999</age><label/></u>'))).toBe('undeclared /u/age 1');
  });

  it('say so if a constructor needs arguments', async () => {
    class Needy {
      @XmlElement() id: number;
      constructor(given: { id: number }) {
        this.id = given.id;
      }
    }
    await expect(createXmlCodec(Needy).parse('<Needy><id>1</id></Needy>')).rejects.toThrow(
      'calls new Needy() with no arguments',
    );
  });
});

describe('unions', () => {
  @XmlRoot('on')
  class On {
    @XmlAttribute() @ApiProperty({ maximum: 5 }) level!: number;
  }
  @XmlRoot('off')
  class Off {
    @XmlAttribute() level!: number;
  }
  const either = { oneOf: [On, Off].map((type) => ({ $ref: getSchemaPath(type) })) };
  @XmlRoot('log')
  @ApiExtraModels(On, Off)
  class Log {
    @ApiProperty({ type: 'array', items: either }) events!: (On | Off)[];
  }

  it('go by the element that was read, where the values look alike', async () => {
    const logs = createXmlCodec(Log);
    const { events } = await logs.parse('<log><off level="9"/><on level="1"/></log>');
    expect(events.map((event) => event.constructor)).toEqual([Off, On]);
    expect(await refusal(logs.parse('<log><off level="9"/>\n<on level="9"/></log>'))).toBe(
      'invalid-value /log/on[2]/@level 2',
    );
  });

  it('check a scalar as the member that it was sent as', async () => {
    const member = (name: string, maximum: number) => ({ type: 'integer', maximum, xml: { name } });
    const items = { oneOf: [member('small', 5), member('large', 50)] };
    const codec = createXmlCodec({ type: 'array', items, xml: { name: 'r', wrapped: true } });
    expect(await codec.parse('<r><large>9</large></r>')).toEqual([9]);
    expect(await refusal(codec.parse('<r><small>9</small></r>'))).toBe(
      'invalid-value /r/small[1] 1',
    );
  });

  it('try the other members of an element, without multiplying the work', async () => {
    const next = { $ref: '#/components/schemas/Step' };
    const step = (n: object) => ({
      type: 'object',
      properties: { next, n: { type: 'number', ...n } },
    });
    const other = { type: 'object', properties: { m: { type: 'string' } } };
    const Step = { anyOf: [step({ maximum: 5 }), step({ minimum: 10 }), other] };
    const codec = createXmlCodec(
      { type: 'object', properties: { next } },
      { root: 'r', schemas: { Step } },
    );
    const steps = (depth: number, last: number) =>
      `<r>${'<next><n>20</n>'.repeat(depth)}<next><n>${last}</n></next>${'</next>'.repeat(depth)}</r>`;
    expect(await codec.parse(steps(1, 1))).toEqual({ next: { n: 20, next: { n: 1 } } });
    expect(await refusal(codec.parse(steps(0, 7)))).toBe('invalid-value /r/next/n 1');
    await codec.parse(steps(50, 20));
    expect(await refusal(codec.parse(steps(50, 7)))).toMatch(/^invalid-value/);
  });

  it('keep the closest member if it is valid, even with an undeclared element', async () => {
    @XmlRoot('r')
    @ApiExtraModels(On)
    class Holder {
      @XmlElement('on')
      @ApiProperty({
        anyOf: [{ $ref: getSchemaPath(On) }, { type: 'object', additionalProperties: true }],
      })
      on!: object;
    }
    const { on } = await createXmlCodec(Holder).parse('<r><on level="1"><note/></on></r>');
    expect(on).toBeInstanceOf(On);
  });

  it('may be the root', async () => {
    const codec = createXmlCodec({ oneOf: [On, Off] }, { declaration: false });
    const off = await codec.parse('<off level="9"/>');
    expect(off).toBeInstanceOf(Off);
    expect(codec.write(off)).toBe('<off level="9"/>');
    expect(codec.read('<on level="9"/>')).toEqual({ level: 9 });
    expect(await refusal(codec.parse('<html/>'))).toBe('wrong-root /html 1');
    expect(codec.example()).toContain('<on ');
    expect(Object.values(codec.xsd()).join()).toContain('name="off"');
  });

  it('are refused as the root where the classes cannot be told apart', () => {
    @XmlRoot('on')
    class Twin {}
    const namesake = { On: class {} }.On;
    const make =
      (union: object, options = {}) =>
      () =>
        createXmlCodec(union, options);
    expect(make({ oneOf: [On, Twin] })).toThrow('two have the root');
    expect(make({ oneOf: [On, namesake] })).toThrow('two classes named On');
    expect(make({ oneOf: [On, undefined] })).toThrow('circular import');
    expect(make({ oneOf: [On, { type: 'string' }] })).toThrow('DTO classes and nothing else');
    const zods = [z.object({ a: z.string() }), z.object({ b: z.string() })];
    expect(make({ oneOf: zods })).toThrow('pass their z.union()');
    expect(make({ oneOf: zods.map((each) => z.toJSONSchema(each)) })).not.toThrow();
    expect(make({ oneOf: [On, Off] }, { root: 'r' })).toThrow('"root" cannot name');
  });
});

describe('a Standard Schema', () => {
  const Rates = z
    .object({
      live: z.stringbool(),
      base: z.string().default('EUR'),
      rate: z.array(
        z.object({
          id: z
            .string()
            .regex(/^\d$/)
            .meta({ xml: { attribute: true } }),
        }),
      ),
    })
    .meta({ xml: { name: 'rates' } });

  it('is given its input, and gives its output', async () => {
    expect(await createXmlCodec(Rates).parse('<rates><live>yes</live></rates>')).toEqual({
      live: true,
      base: 'EUR',
      rate: [],
    });
    const doubled = z.number().transform(async (value) => value * 2);
    expect(await createXmlCodec(doubled, { root: 'n' }).parse('<n>2</n>')).toBe(4);
  });

  it('has its issue placed in the document', async () => {
    const xml = '<rates><live>no</live><rate id="1"/>\n<rate id="x"/></rates>';
    expect(await refusal(createXmlCodec(Rates).parse(xml))).toBe(
      'invalid-value /rates/rate[2]/@id 2',
    );
  });
});

describe('an XSD', () => {
  const xsd = join(
    scratch({
      'zoo.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:complexType name="Pet"><xs:attribute name="name"><xs:simpleType>
          <xs:restriction base="xs:string"><xs:pattern value="[A-Z][a-z]*"/></xs:restriction>
        </xs:simpleType></xs:attribute></xs:complexType>
        <xs:complexType name="Dog"><xs:complexContent><xs:extension base="Pet">
          <xs:attribute name="born" type="xs:date" use="required"/>
        </xs:extension></xs:complexContent></xs:complexType>
        <xs:element name="zoo"><xs:complexType><xs:sequence>
          <xs:element name="fee" type="xs:int" minOccurs="0"/>
          <xs:element name="pet" type="Pet" maxOccurs="unbounded"/>
          <xs:element name="end" type="xs:string"/>
          <xs:any processContents="lax" minOccurs="0"/>
        </xs:sequence><xs:anyAttribute processContents="lax"/></xs:complexType></xs:element>
      </xs:schema>`,
    }),
    'zoo.xsd',
  );
  const { Zoo, Pet, TaggedDog } = load(importXsd(xsd).source);
  const zoo = (name: string, more = ''): string =>
    `<zoo a="1" ${XSI}><pet/>\n<pet xsi:type="Dog" name="${name}" born="2031-04-05"/><end/>${more}</zoo>`;

  it('gives imported classes, each of its xsi:type', async () => {
    const { pet } = await createXmlCodec<any>(Zoo, { xsd }).parse(zoo('Rex', '<b/>'));
    expect(pet.map((each) => each.constructor)).toEqual([Pet, TaggedDog]);
    expect(pet[1].born).toBe('2031-04-05');
  });

  it('is enforced by parse, and keeps items from looking checked', async () => {
    const codec = createXmlCodec(Zoo, { xsd });
    expect(await refusal(codec.parse(zoo('rex')))).toBe('xsd-violation /zoo/pet[2] 2');
    expect(await refusal(codec.parse(zoo('Rex', '<fee>1</fee>')))).toMatch(/^xsd-violation/);
    expect(await refusal(codec.parse('<zoo>'))).toMatch(/^not-well-formed/);
    expect(await refusal(codec.parse('<zoo xmlns="urn:other"/>'))).toMatch(/^wrong-root/);
    expect(() => codec.items(zoo('Rex'), 'pet')).toThrow('a codec with "xsd" cannot stream');
    expect(() => createXmlCodec(Zoo, { xsd: `${xsd}.gone` })).toThrow('its XSD did not load');
  });
});

it('names the status and the media type of a failed response that it refuses', async () => {
  const parse = (status) =>
    createXmlCodec({ type: 'string' }).parse(
      new Response('<html><hr></html>', { status, headers: { 'content-type': 'text/html' } }),
    );
  await expect(parse(502)).rejects.toThrow(
    /not well-formed.*status 502, and the Content-Type "text\/html"$/,
  );
  await expect(parse(200)).rejects.toThrow(/column \d+\)$/);
});
