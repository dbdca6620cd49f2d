import { readFileSync } from 'node:fs';
import { Controller, Get } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlResponse, XmlAttribute } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { PASSES } from '../../src/model/passes.js';
import { serve, XML } from '../support/app.js';

it('has the passes that docs/architecture.md lists, in that order', () => {
  const listed = readFileSync('docs/architecture.md', 'utf8').matchAll(/^\d+\. `(\w+)`/gm);
  expect([...listed].map(([, name]) => name)).toEqual(Object.keys(PASSES));
});

it('has Swagger read a class once at start-up, however many classes of routes hold it', async () => {
  let reads = 0;
  class Price {
    @XmlAttribute() @ApiProperty({ enum: () => (reads++, ['EUR']), type: String }) unit: string;
  }
  const controllers = ['Book', 'Lamp', 'Desk'].map((name) => {
    const type = { [name]: class {} }[name];
    ApiProperty({ type: Price })(type.prototype, 'price');
    @Controller(name)
    class Things {
      @Get() @ApiXmlResponse({ type }) find() {
        return { price: { unit: 'EUR' } };
      }
    }
    return Things;
  });
  reads = 0;
  const api = await serve('express', { controllers });
  expect(reads).toBe(1);
  expect((await api.get('/Desk', XML)).text).toBe('<Desk><price unit="EUR"/></Desk>');
});
