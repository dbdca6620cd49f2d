import { Controller, Get, UseInterceptors } from '@nestjs/common';
import {
  ApiProperty,
  ApiPropertyOptional,
  ApiSchema,
  IntersectionType,
  OmitType,
  PartialType,
  PickType,
  SwaggerModule,
} from '@nestjs/swagger';
import {
  ApiXmlBody,
  ApiXmlResponse,
  createXmlCodec,
  XmlAttribute,
  XmlElement,
  XmlInterceptor,
  XmlList,
  XmlModule,
  XmlRoot,
  XmlText,
} from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { createApp, serve } from '../support/app.js';
import { Product } from '../support/product.js';

const write = (type, value) => createXmlCodec(type, { declaration: false }).write(value);

class Base {
  @XmlAttribute() id: number;
  @ApiProperty() created: string;
}
@XmlRoot('book', { namespace: 'urn:lib' })
class Book extends Base {
  @ApiPropertyOptional() @XmlElement('Title') title?: string;
  @XmlList({ wrapper: 'tags', item: 'tag' })
  @ApiPropertyOptional({ type: [String] })
  labels?: string[];
}
class Rating {
  @XmlAttribute('score') stars: number;
}
const book = { labels: ['a'], title: 'T', created: 'c', id: 1 };
const inside = '<created>c</created><Title>T</Title><tags><tag>a</tag></tags>';

describe('classes', () => {
  it('needs no XML decorator, and takes @ApiProperty({ xml })', () => {
    @ApiSchema({ name: 'Renamed' })
    class Plain {
      @ApiProperty() b: string;
      @ApiProperty({ xml: { attribute: true } }) a: number;
    }
    expect(write(Plain, { a: 1, b: 'x' })).toBe('<Renamed a="1"><b>x</b></Renamed>');
  });

  it('follows declaration order, base class first, or the given order', () => {
    @XmlRoot('b', { order: ['title'] })
    class Reordered extends Book {}
    expect(write(Book, book)).toBe(`<book xmlns="urn:lib" id="1">${inside}</book>`);
    expect(write(Reordered, { created: 'c', title: 'T' })).toBe(
      '<b xmlns="urn:lib"><Title>T</Title><created>c</created></b>',
    );
  });

  it('keeps its decorators through mapped types', () => {
    class Patch extends PartialType(Book) {}
    class Picked extends PickType(Book, ['id', 'labels']) {}
    class Omitted extends OmitType(Book, ['id']) {}
    class Rated extends IntersectionType(Book, Rating) {}
    expect(write(Patch, book)).toBe(`<book xmlns="urn:lib" id="1">${inside}</book>`);
    expect(write(Picked, { id: 1, labels: ['a'] })).toBe(
      '<book xmlns="urn:lib" id="1"><tags><tag>a</tag></tags></book>',
    );
    expect(write(Omitted, { ...book, id: undefined })).toBe(
      `<book xmlns="urn:lib">${inside}</book>`,
    );
    expect(write(Rated, { ...book, stars: 5 })).toBe(
      `<book xmlns="urn:lib" id="1" score="5">${inside}</book>`,
    );
  });

  it('lets a subclass change a property without changing its base', () => {
    class Changed extends Base {
      @XmlElement('Id') override id: number = 0;
    }
    expect([write(Changed, { id: 1 }), write(Base, { id: 1 })]).toEqual([
      '<Changed><Id>1</Id></Changed>',
      '<Base id="1"/>',
    ]);
  });

  it("takes a list's type from plugin metadata that is loaded late, as SWC's is", async () => {
    class Shelf {
      @XmlList({ item: 'rating' }) ratings: Rating[];
    }
    class Patch extends PartialType(Shelf) {}
    const models = [
      [
        Promise.resolve({ Shelf }),
        { Shelf: { ratings: { required: true, type: () => [Rating] } } },
      ],
    ];
    await SwaggerModule.loadPluginMetadata(async () => ({ '@nestjs/swagger': { models } }));
    for (const type of [Patch, Shelf])
      expect(write(type, { ratings: [{ stars: 1 }] })).toContain('<rating score="1"/>');
  });

  it('merges with @ApiProperty in either order', async () => {
    @Controller()
    class Routes {
      @Get() @ApiXmlResponse({ type: Book }) get() {}
    }
    const { schemas } = (await serve('express', { controllers: [Routes] })).document().components;
    expect(schemas.Book.required).toEqual(['id', 'created']);
    expect(schemas.Book.properties.title).toEqual({
      type: 'string',
      xml: { name: 'Title', namespace: 'urn:lib', 'x-restated': ['namespace'] },
    });
  });
});

describe('mistakes', () => {
  const routeFor = (options) => {
    @Controller()
    class Routes {
      @Get() @ApiXmlResponse(options) get() {}
    }
    return [Routes];
  };
  const start = async (setup) => (await createApp('express', setup)).app.init();

  class BadName {
    @XmlElement('a b') a: string;
  }
  class ObjectAttribute {
    @XmlAttribute() a: Base;
  }
  class ListAttribute {
    @XmlAttribute() @ApiProperty({ type: [String] }) a: string[];
  }
  class Twins {
    @ApiProperty() b: string;
    @XmlElement('b') a: string;
  }
  class TwoTexts {
    @XmlText() b: string;
    @XmlText() a: string;
  }
  class Both {
    @XmlText() @XmlAttribute() a: string;
  }
  class NoList {
    @XmlList({ item: 'x' }) a: string;
  }
  class NoNamespace {
    @XmlElement({ prefix: 'p' }) a: string;
  }
  class Prefixes {
    @XmlAttribute({ prefix: 'p', namespace: 'urn:1' }) b: string;
    @XmlAttribute({ prefix: 'p', namespace: 'urn:2' }) a: string;
  }
  @XmlRoot({ order: ['a'] })
  class Order {
    @ApiProperty() b: string;
  }

  it.each([
    [BadName, 'not a valid XML name'],
    [ObjectAttribute, 'an object cannot be an attribute'],
    [ListAttribute, 'a list cannot be an attribute'],
    [Twins, 'Twins.b is already the element <b>'],
    [TwoTexts, 'already the element'],
    [Both, 'cannot be both'],
    [NoList, 'needs a list'],
    [NoNamespace, 'needs a namespace'],
    [Prefixes, 'stands for both'],
    [Order, 'not a declared property'],
  ])('stops start-up and names the class and property: %o', async (type, problem) => {
    await expect(start({ controllers: routeFor({ type }) })).rejects.toThrow(
      new RegExp(`${type.name}\\.a: .*${problem}`),
    );
  });

  it('says to import the module', async () => {
    await expect(start({ controllers: routeFor({ type: Product }), xml: false })).rejects.toThrow(
      'Add XmlModule to the imports',
    );
    @Controller()
    class Intercepted {
      @Get() @UseInterceptors(XmlInterceptor) get() {}
    }
    const api = await serve('express', { controllers: [Intercepted], xml: false });
    expect([(await api.get('/')).status, api.logs.at(-1)]).toEqual([
      500,
      expect.stringContaining('Add XmlModule'),
    ]);
  });

  it('warns of an array with no item type', async () => {
    class Untyped {
      @ApiProperty() lines: Base[];
    }
    const { logs } = await serve('express', { controllers: routeFor({ type: Untyped }) });
    expect(logs).toEqual([expect.stringMatching(/Untyped\.lines .*type: \[Item\]/)]);
  });

  it('warns of a body property whose type TypeScript does not record', async () => {
    class Vague {
      @ApiProperty() count: number | string;
    }
    @Controller()
    class Routes {
      @Get() @ApiXmlBody({ type: Vague }) get() {}
    }
    const { logs } = await serve('express', { controllers: [Routes] });
    expect(logs).toEqual([expect.stringMatching(/Vague\.count .*only strings/)]);
  });

  it('explains a circular import', async () => {
    expect(() => routeFor({ type: undefined })).toThrow(/Routes\.get: .*circular import/);
    class Holder {
      @ApiProperty({ type: undefined }) other;
    }
    Reflect.defineMetadata(
      'swagger/apiModelProperties',
      { type: undefined },
      Holder.prototype,
      'other',
    );
    await expect(start({ controllers: routeFor({ type: Holder }) })).rejects.toThrow(
      /Holder.*"other".*type: \(\) =>/,
    );
  });

  it.each([
    [{ formats: [] }, '"formats"'],
    [{ mediaTypes: ['text/csv'] }, '"mediaTypes"'],
    [{ mediaTypes: false }, '"mediaTypes"'],
    [{ mediaTypes: ['application/xml\r\nX: 1'] }, '"mediaTypes"'],
  ])('refuses the route options %j', (options, message) => {
    expect(() => routeFor(options)).toThrow(message);
  });

  it('refuses an unknown decorator option', () => {
    expect(() => XmlAttribute({ cdata: true })(Base.prototype, 'id')).toThrow(
      'Base.id: @XmlAttribute has no option "cdata"',
    );
  });

  it.each([
    [{ defaultFormat: 'XML' }, '"defaultFormat": must be "json" or "xml"'],
    [{ prety: true }, 'no such option'],
    [{ limits: { bodySize: 'big' } }, '"limits.bodySize"'],
    [{ limits: { depth: 0 } }, '"limits.depth"'],
    [{ xsd: { path: '/:x' } }, '"xsd.path"'],
  ])('refuses the module options %j', async (xml, message) => {
    await expect(start({ xml })).rejects.toThrow(message);
  });

  it('refuses two sets of module options', async () => {
    await expect(
      start({ xml: { pretty: true }, imports: [XmlModule.forRoot({ pretty: false })] }),
    ).rejects.toThrow('imported twice');
  });
});
