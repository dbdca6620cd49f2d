import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Logger,
  UseInterceptors,
} from '@nestjs/common';
import { ApiExtraModels, ApiProperty, ApiSchema, getSchemaPath } from '@nestjs/swagger';
import { ApiXmlResponse, createXmlCodec, XmlAttribute, XmlElement, XmlRoot } from 'nestjs-xml';
import { map } from 'rxjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { wellFormed } from '../../support/xml.js';

@XmlRoot('pet')
@ApiSchema({ name: 'Animal' })
class Pet {
  @XmlAttribute() name: string = 'Rex';
}
class Dog extends Pet {
  @XmlAttribute() breed: string = 'pug';
}
class Puppy extends Dog {}
@XmlRoot('cat')
class Cat extends Pet {}
class Renamed extends Pet {
  @XmlElement('called') name: string = 'Rex';
}
class Tagged extends Pet {
  @ApiProperty({ xml: { attribute: true } }) tag: string = 't';
}
class Stored extends Pet {
  @ApiProperty() id: number = 1;
}
@XmlRoot('stranger')
class Stranger {
  @XmlElement() name: string = 'Rex';
}
class Home {
  @ApiProperty({ type: [Pet] }) pets: Pet[];
  @XmlElement({ flatten: true }) first: Pet;
}
class Reply {
  @ApiProperty({ type: Object }) data: unknown;
}

@Controller()
class Pets {
  @Get('one') @ApiXmlResponse({ type: Pet }) one() {
    return new Dog();
  }
  @Get('nested') @ApiXmlResponse({ type: Home }) nested() {
    return { pets: [new Pet(), new Cat()] };
  }
  @Get('stream') @ApiXmlResponse({ type: [Pet] }) async *stream() {
    yield* [new Pet(), new Puppy()];
  }
  @Get('union')
  @ApiExtraModels(Pet, Dog)
  @ApiXmlResponse({ schema: { oneOf: [Pet, Dog].map((each) => ({ $ref: getSchemaPath(each) })) } })
  union() {
    return new Dog();
  }
}

const named = (logs) =>
  logs.map((line) => /of (\w+) .* Animal, .*oneOf.*\[undeclared-subclass\]$/.exec(line)?.[1]);

afterEach(() => void vi.restoreAllMocks());

describe.each(ADAPTERS)('%s', (adapter) => {
  it('writes a subclass as its base, and warns once for each', async () => {
    const api = await serve(adapter, { controllers: [Pets] });
    await api.get('/one');
    expect(api.logs).toEqual([]);
    for (const path of ['/one', '/nested', '/stream', '/one', '/nested', '/stream'])
      wellFormed((await api.get(path, XML)).text);
    expect((await api.get('/one', XML)).text).toBe('<pet name="Rex"><breed>pug</breed></pet>');
    expect(named(api.logs)).toEqual(['Dog', 'Cat', 'Puppy']);
  });

  it('is silent once oneOf declares it', async () => {
    const api = await serve(adapter, { controllers: [Pets] });
    expect((await api.get('/union', XML)).text).toContain('breed="pug"');
    expect(api.logs.join()).not.toContain('undeclared-subclass');
  });

  it('is silent under ignoreWarnings', async () => {
    const xml = { ignoreWarnings: ['undeclared-subclass'] };
    const api = await serve(adapter, { controllers: [Pets], xml });
    expect((await api.get('/one', XML)).status).toBe(200);
    expect(api.logs).toEqual([]);
  });

  it.each([false, true])('sees through a serializer, with an envelope: %s', async (isWrapped) => {
    const wrap = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };
    @Controller()
    @UseInterceptors(...(isWrapped ? [wrap] : []), ClassSerializerInterceptor)
    class Serialized extends Pets {}
    const xml = isWrapped ? { envelope: { type: Reply, key: 'data' } } : {};
    const api = await serve(adapter, { controllers: [Serialized], xml });
    api.logs.length = 0;
    for (const path of ['/one', '/nested', '/one']) wellFormed((await api.get(path, XML)).text);
    expect(named(api.logs)).toEqual(['Dog', 'Cat']);
  });
});

it.each([
  [new Dog(), ['Dog']],
  [new Puppy(), ['Puppy']],
  [new Cat(), ['Cat']],
  [new Renamed(), ['Renamed']],
  [new Tagged(), ['Tagged']],
  [new Pet(), []],
  [new Stored(), []],
  [new Stranger(), []],
  [{ name: 'Rex', constructor: 'Dog' }, []],
  [Object.create(null), []],
])('has a codec that writes %o warn of %j', (pet, names) => {
  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  for (const home of [{ pets: [new Pet(), pet, pet] }, { first: pet }]) {
    warn.mockClear();
    createXmlCodec(Home).write(home);
    expect(named(warn.mock.calls.flat())).toEqual(names);
  }
});
