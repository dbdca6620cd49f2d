// One DTO for each XML shape that the library supports, with a value and its XML.
import { Body, Controller, Get, HttpCode, Post } from '@nestjs/common';
import { ApiExtraModels, ApiProperty, ApiPropertyOptional, getSchemaPath } from '@nestjs/swagger';
import {
  ApiXmlBody,
  ApiXmlResponse,
  XmlAttribute,
  XmlElement,
  XmlIgnore,
  XmlList,
  XmlRoot,
  XmlText,
} from 'nestjs-xml';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const LIB = { namespace: 'urn:lib', prefix: 'l' };
const ref = (type) => ({ $ref: getSchemaPath(type) });

@XmlRoot('book')
export class Book {
  @XmlAttribute('isbn') code: string;
  @XmlElement('Title') title: string;
}
@XmlRoot({ naming: 'pascal', wrapLists: true })
class Contract {
  @XmlAttribute() orderID: number;
  @XmlList({ item: { name: 'string', namespace: 'urn:a', prefix: 'a' } })
  @ApiProperty({ type: [String] })
  tags: string[];
  @ApiProperty({ type: [Number] }) sizes: number[];
  @ApiProperty() mainBook: Book;
}
@XmlRoot('reader', { ...LIB, naming: 'kebab', qualifyChildren: true })
class Qualified {
  @XmlAttribute() shelfId: number;
  @ApiProperty() firstName: string;
  @ApiProperty({ type: [String] }) nickNames: string[];
}
@XmlRoot('opened')
class Opened {
  @XmlIgnore() @ApiProperty({ enum: ['open'] }) event: string;
  @ApiProperty() id: number;
}
@XmlRoot('closed')
class Closed {
  @XmlIgnore() @ApiProperty({ enum: ['close'] }) event: string;
  @ApiProperty() id: number;
}
const EVENT = { oneOf: [ref(Opened), ref(Closed)], discriminator: { propertyName: 'event' } };
@ApiExtraModels(Opened, Closed)
class Past {
  @XmlList() @ApiProperty({ type: 'array', items: EVENT }) events: object[];
}
@XmlRoot('journal')
@ApiExtraModels(Opened, Closed)
class Journal {
  @ApiProperty(EVENT) last: object;
  @ApiProperty() before: Past;
}
@XmlRoot('fee')
class Fee {
  @XmlAttribute() unit: string;
  @XmlText({ fractionDigits: 2 }) amount: number;
}
@XmlRoot('stock')
class Stock {
  @XmlAttribute() @ApiProperty({ enum: ['low', 'high'] }) level: string;
}
@XmlRoot('note')
class Note {
  @XmlText() text: string;
}
@XmlRoot('basket')
class Basket {
  @XmlList({ wrapper: true, item: 'tag' }) @ApiProperty({ type: [String] }) tags: string[];
  @ApiProperty({ type: [Book] }) @XmlList({ wrapper: 'books' }) items: Book[];
  @XmlList({ wrapper: 'fees', item: 'charge' }) @ApiProperty({ type: [Fee] }) fees: Fee[];
}
@XmlRoot('work')
class Work {
  @ApiProperty() title: string;
  @ApiProperty({ type: [String] }) author: string[];
  @ApiProperty() year: number;
}
@XmlRoot('page')
class Page {
  @XmlAttribute() total: number;
  @XmlList({ item: 'book' }) @ApiProperty({ type: [Book] }) books: Book[];
}
@XmlRoot('address')
class Address {
  @ApiProperty() zip: string;
}
@XmlRoot('customer')
class Customer {
  @ApiProperty() billing: Address;
  @ApiProperty({ description: 'Where parcels go' }) shipping: Address;
}
@XmlRoot('folder')
class Folder {
  @XmlAttribute() name: string;
  @ApiProperty({ type: () => [Folder] }) folders: Folder[];
}
@XmlRoot('grid')
class Grid {
  @ApiProperty({
    type: 'array',
    items: {
      type: 'array',
      xml: { name: 'row' },
      items: { type: 'number', xml: { name: 'cell' } },
    },
  })
  rows: number[][];
}
@XmlRoot('book', { namespace: 'urn:lib' })
class LibraryBook {
  @ApiProperty() title: string;
}
@XmlRoot('book', LIB)
class PressBook {
  @XmlAttribute() id: number;
  @XmlElement({ namespace: 'urn:pub', prefix: 'p' }) press: string;
}
@XmlRoot('shelf')
class Shelf {
  @XmlElement(LIB) book: string;
}
@XmlRoot('shelf', { namespace: 'urn:lib' })
class QualifiedShelf {
  @XmlElement({ namespace: '' }) book: string;
}
@XmlRoot('title')
class Title {
  @XmlAttribute(LIB) ref: number;
  @XmlAttribute('xml:lang') language: string;
  @XmlText() text: string;
}
@XmlRoot('hinted', { namespace: 'urn:lib', schemaLocation: 'urn:lib lib.xsd' })
class Hinted {
  @ApiProperty() a: string;
}
@XmlRoot('hinted', { noNamespaceSchemaLocation: 'plain.xsd' })
class PlainHinted {
  @ApiProperty() a: string;
}
@XmlRoot('loan')
class Loan {
  @ApiProperty({ type: String, format: 'date', nullable: true }) due: string | null;
}
@XmlRoot('post')
class Article {
  @XmlElement({ cdata: true }) body: string;
}
@XmlRoot('shirt')
class Shirt {
  @ApiProperty({ type: 'object', additionalProperties: { type: 'string' } }) sizes: Record<
    string,
    string
  >;
  @XmlList({ item: 'spec', key: 'name' })
  @ApiProperty({ type: 'object', additionalProperties: { type: 'number' } })
  specs: Record<string, number>;
}
@XmlRoot('card')
class Card {
  @XmlAttribute() last4: string;
}
@XmlRoot('transfer')
class Transfer {
  @XmlAttribute() iban: string;
}
@XmlRoot('pay')
@ApiExtraModels(Card, Transfer)
class Pay {
  @ApiProperty({ type: 'array', items: { oneOf: [ref(Card), ref(Transfer)] } }) methods: (
    Card | Transfer
  )[];
}
class Circle {
  @XmlAttribute('xsi:type') @ApiProperty({ enum: ['Circle'] }) kind: string;
  @ApiProperty() size: number;
}
class Square {
  @XmlAttribute('xsi:type') @ApiProperty({ enum: ['Square'] }) kind: string;
  @ApiProperty() size: string;
}
class Cat {
  @ApiProperty({ enum: ['cat'] }) species: string;
  @ApiProperty() lives: number;
}
class Dog {
  @ApiProperty({ enum: ['dog'] }) species: string;
  @ApiProperty() lives: string;
}
@XmlRoot('drawing')
@ApiExtraModels(Circle, Square, Cat, Dog)
class Drawing {
  @ApiProperty({ oneOf: [ref(Circle), ref(Square)], discriminator: { propertyName: 'kind' } })
  shape: Circle | Square;
  @ApiProperty({ oneOf: [ref(Cat), ref(Dog)], discriminator: { propertyName: 'species' } }) pet:
    Cat | Dog;
}
@XmlRoot('em')
class Emphasis {
  @XmlText() stressed: string;
}
@XmlRoot('p')
@ApiExtraModels(Emphasis)
class Paragraph {
  @XmlText()
  @ApiProperty({ type: 'array', items: { oneOf: [{ type: 'string' }, ref(Emphasis)] } })
  parts: (string | Emphasis)[];
}
class Audit {
  @XmlAttribute() version: number;
  @ApiProperty() by: string;
}
@XmlRoot('book')
class AuditedBook {
  @ApiProperty() title: string;
  @XmlElement({ flatten: true }) audit: Audit;
}
@XmlRoot('result')
class Result {
  @ApiProperty() count: number;
}
@XmlRoot('styled', { stylesheet: 'a.xsl' })
class Styled {
  @ApiProperty() a: string;
}
@XmlRoot('scalars')
class Scalars {
  @ApiProperty() flag: boolean;
  @ApiProperty({ type: String, format: 'date' }) day: string;
  @ApiProperty() moment: Date;
  @XmlElement({ fractionDigits: 2 }) @ApiProperty({ type: [Number] }) money: number[];
  @ApiProperty({ format: 'byte' }) blob: string;
  @ApiProperty({ enum: [1, 2], enumName: 'Level' }) level: number;
  @ApiProperty({ type: 'integer' }) big: bigint;
  @XmlAttribute({ list: true }) @ApiProperty({ type: [Number] }) sizes: number[];
}
@XmlRoot('entry')
class Extensible {
  @ApiProperty() id: string;
  @XmlElement({ raw: true }) @ApiPropertyOptional() extensions?: string;
}

const book = { code: '1', title: 'Tides' };
const bookXml = '<book isbn="1"><Title>Tides</Title></book>';

/** `of` is what `@ApiXmlResponse` takes. */ @XmlRoot('spelled')
class Spelled {
  @XmlAttribute({ booleans: ['Y', 'N'] }) paid: boolean;
  @XmlAttribute({ list: true, booleans: ['on', 'off'] })
  @ApiProperty({ type: [Boolean] })
  lamps: boolean[];
  @XmlElement({ dateFormat: 'rfc822' }) sent: Date;
  @XmlElement({ dateFormat: 'yyyyMMdd' })
  @ApiProperty({ type: 'array', items: { type: 'string', format: 'date' } })
  due: string[];
}

@XmlRoot('filing', { instructions: { qbxml: 'version="13.0"' } })
class Filing {
  @XmlAttribute({ list: ',' }) @ApiProperty({ type: [Number] }) ids: number[];
  @XmlElement({ dateFormat: "yyyy-MM-dd'T'HH:mm:ssXXX", timeZone: 'America/Sao_Paulo' })
  issued: Date;
  @XmlElement({ timeZone: 'Europe/Warsaw' }) received: Date;
  @XmlElement({ dateFormat: 'yyMMdd' }) @ApiProperty({ format: 'date' }) due: string;
  @XmlElement({ fractionDigits: 2, roundingMode: 'halfEven' }) total: number;
  @XmlElement({ booleans: 'presence' }) urgent: boolean;
  @XmlElement({ booleans: 'presence' }) draft: boolean;
  @XmlElement({ schemaLocation: 'urn:stock stock.xsd' }) stock: Stock;
}

export const SHAPES: { name: string; of: any; value: any; xml: string }[] = [
  ['attributes and renamed children', Book, book, bookXml],
  ['attribute with text', Fee, { unit: 'EUR', amount: 4.5 }, '<fee unit="EUR">4.50</fee>'],
  ['attributes only', Stock, { level: 'low' }, '<stock level="low"/>'],
  ['text-only root class', Note, { text: 'Closed today' }, '<note>Closed today</note>'],
  [
    'text-only root string',
    { type: String, root: 'note' },
    'Closed <today>',
    '<note>Closed &lt;today&gt;</note>',
  ],
  [
    'wrapped lists',
    Basket,
    { tags: ['a', 'b'], items: [book], fees: [{ unit: 'EUR', amount: 1 }] },
    `<basket><tags><tag>a</tag><tag>b</tag></tags><books>${bookXml}</books><fees><charge unit="EUR">1.00</charge></fees></basket>`,
  ],
  [
    'empty wrapped lists',
    Basket,
    { tags: [], items: [], fees: [] },
    '<basket><tags/><books/><fees/></basket>',
  ],
  [
    'unwrapped list',
    Work,
    { year: 1, author: ['A', 'B'], title: 'T' },
    '<work><title>T</title><author>A</author><author>B</author><year>1</year></work>',
  ],
  [
    'root list',
    { type: [Book], root: 'books' },
    [book, book],
    `<books>${bookXml}${bookXml}</books>`,
  ],
  ['empty root list', { type: [Book] }, [], '<items/>'],
  [
    'root list of scalars',
    { type: [Number], root: { name: 'ids', item: 'id' } },
    [1, 2],
    '<ids><id>1</id><id>2</id></ids>',
  ],
  [
    'collection with attributes',
    Page,
    { total: 2, books: [book, book] },
    `<page total="2">${bookXml}${bookXml}</page>`,
  ],
  [
    'one class under two names',
    Customer,
    { billing: { zip: '00501' }, shipping: { zip: '2' } },
    '<customer><billing><zip>00501</zip></billing><shipping><zip>2</zip></shipping></customer>',
  ],
  [
    'recursion',
    Folder,
    { name: 'a', folders: [{ name: 'b', folders: [] }] },
    '<folder name="a"><folder name="b"/></folder>',
  ],
  [
    'list of lists',
    Grid,
    { rows: [[1, 2], []] },
    '<grid><row><cell>1</cell><cell>2</cell></row><row/></grid>',
  ],
  [
    'default namespace',
    LibraryBook,
    { title: 'T' },
    '<book xmlns="urn:lib"><title>T</title></book>',
  ],
  [
    'prefixes',
    PressBook,
    { id: 1, press: 'X' },
    '<l:book xmlns:l="urn:lib" xmlns:p="urn:pub" id="1"><p:press>X</p:press></l:book>',
  ],
  [
    'plain root, qualified child',
    Shelf,
    { book: '' },
    '<shelf xmlns:l="urn:lib"><l:book/></shelf>',
  ],
  [
    'qualified root, plain child',
    QualifiedShelf,
    { book: 'T' },
    '<shelf xmlns="urn:lib"><book xmlns="">T</book></shelf>',
  ],
  [
    'prefixed attributes',
    Title,
    { ref: 9, language: 'de', text: 'T' },
    '<title xmlns:l="urn:lib" l:ref="9" xml:lang="de">T</title>',
  ],
  [
    'schemaLocation',
    Hinted,
    { a: 'x' },
    `<hinted xmlns="urn:lib" ${XSI} xsi:schemaLocation="urn:lib lib.xsd"><a>x</a></hinted>`,
  ],
  [
    'noNamespaceSchemaLocation',
    PlainHinted,
    { a: 'x' },
    `<hinted ${XSI} xsi:noNamespaceSchemaLocation="plain.xsd"><a>x</a></hinted>`,
  ],
  ['nil', Loan, { due: null }, `<loan ${XSI}><due xsi:nil="true"/></loan>`],
  [
    'CDATA',
    Article,
    { body: '<b>a]]>b</b>' },
    '<post><body><![CDATA[<b>a]]]]><![CDATA[>b</b>]]></body></post>',
  ],
  [
    'maps',
    Shirt,
    { sizes: { size: 'L', 'a b': 'c' }, specs: { width: 4 } },
    '<shirt><sizes><size>L</size><entry key="a b">c</entry></sizes><spec name="width">4</spec></shirt>',
  ],
  [
    'union by element name',
    Pay,
    { methods: [{ iban: 'X' }, { last4: '0042' }] },
    '<pay><transfer iban="X"/><card last4="0042"/></pay>',
  ],
  [
    'unions by xsi:type and by a discriminator',
    Drawing,
    { shape: { kind: 'Square', size: '2' }, pet: { species: 'dog', lives: '1' } },
    `<drawing ${XSI}><shape xsi:type="Square"><size>2</size></shape><pet><species>dog</species><lives>1</lives></pet></drawing>`,
  ],
  [
    'union as the root',
    { schema: { oneOf: [ref(Card), ref(Transfer)] } },
    { iban: 'X' },
    '<transfer iban="X"/>',
  ],
  [
    'mixed content',
    Paragraph,
    { parts: ['very ', { stressed: 'good' }, ' read'] },
    '<p>very <em>good</em> read</p>',
  ],
  [
    'flattened class',
    AuditedBook,
    { title: 'T', audit: { version: 2, by: 'me' } },
    '<book version="2"><title>T</title><by>me</by></book>',
  ],
  [
    'generic envelope',
    { schema: { allOf: [{ properties: { data: ref(Address) } }, ref(Result)] } },
    { data: { zip: '1' }, count: 1 },
    '<result><data><zip>1</zip></data><count>1</count></result>',
  ],
  [
    'stylesheet',
    Styled,
    { a: 'x' },
    '<?xml-stylesheet href="a.xsl" type="text/xsl"?><styled><a>x</a></styled>',
  ],
  [
    'scalars',
    Scalars,
    {
      flag: true,
      day: '2031-04-05',
      moment: '2031-04-05T06:07:08.000Z',
      money: [75, 0.125],
      blob: 'aGk=',
      level: 2,
      big: 12345678901234567891n,
      sizes: [1, 2],
    },
    '<scalars sizes="1 2"><flag>true</flag><day>2031-04-05</day><moment>2031-04-05T06:07:08.000Z</moment><money>75.00</money><money>0.125</money><blob>aGk=</blob><level>2</level><big>12345678901234567891</big></scalars>',
  ],
  [
    'open content',
    Extensible,
    { id: '1', extensions: '<x:any xmlns:x="urn:x"/>' },
    '<entry><id>1</id><extensions><x:any xmlns:x="urn:x"/></extensions></entry>',
  ],
  [
    'Pascal case, wrapped lists and items in their own namespace',
    Contract,
    { orderID: 1, tags: ['a'], sizes: [2], mainBook: { code: '1', title: 'T' } },
    '<Contract xmlns:a="urn:a" OrderID="1"><Tags><a:string>a</a:string></Tags><Sizes><Item>2</Item></Sizes><MainBook isbn="1"><Title>T</Title></MainBook></Contract>',
  ],
  [
    'one prefix on every child',
    Qualified,
    { shelfId: 1, firstName: 'A', nickNames: ['B'] },
    '<l:reader xmlns:l="urn:lib" shelf-id="1"><l:first-name>A</l:first-name><l:nick-names>B</l:nick-names></l:reader>',
  ],
  [
    'words for booleans and forms of dates',
    Spelled,
    { paid: false, lamps: [true, false], sent: '2031-04-05T06:07:08.000Z', due: ['2031-04-05'] },
    '<spelled paid="N" lamps="on off"><sent>Sat, 05 Apr 2031 06:07:08 GMT</sent><due>20310405</due></spelled>',
  ],
  [
    'time zones, flags, separators and instructions',
    Filing,
    {
      ids: [1, 2],
      issued: '2031-04-06T02:30:00.000Z',
      received: '2031-04-06T02:30:00.000Z',
      due: '2031-04-05',
      total: 4.5,
      urgent: true,
      draft: false,
      stock: { level: 'low' },
    },
    '<?qbxml version="13.0"?><filing xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ids="1,2"><issued>2031-04-05T23:30:00-03:00</issued><received>2031-04-06T04:30:00.000+02:00</received><due>310405</due><total>4.50</total><urgent/><stock xsi:schemaLocation="urn:stock stock.xsd" level="low"/></filing>',
  ],
  [
    'a discriminator that the element name carries',
    Journal,
    { last: { event: 'close', id: 2 }, before: { events: [{ event: 'open', id: 1 }] } },
    '<journal><closed><id>2</id></closed><before><opened><id>1</id></opened></before></journal>',
  ],
].map(([name, of, value, xml]: any) => ({
  name,
  of: typeof of === 'function' ? { type: of } : of,
  value,
  xml,
}));

/** `GET /shapes/N` gives row N's value, and `POST /shapes/N` echoes its body. */
@Controller('shapes')
@ApiExtraModels(Card, Transfer, Result, Address)
export class ShapesController {
  static received: unknown;
}
SHAPES.forEach(({ of, value }, index) => {
  const add = (name, method, decorators) => {
    const descriptor = { value: method, configurable: true, writable: true };
    Object.defineProperty(ShapesController.prototype, name, descriptor);
    Object.defineProperty(method, 'name', { value: name });
    for (const decorator of decorators) decorator(ShapesController.prototype, name, descriptor);
  };
  add(`get${index}`, () => value, [Get(String(index)), ApiXmlResponse(of)]);
  add(`post${index}`, (body) => (ShapesController.received = body), [
    Post(String(index)),
    HttpCode(200),
    ApiXmlBody(of),
    ApiXmlResponse(of),
  ]);
  Body()(ShapesController.prototype, `post${index}`, 0);
});
