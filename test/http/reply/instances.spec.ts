import { ClassSerializerInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, XML } from '../../support/app.js';
import { LAMP_XML } from '../../support/product.js';
import { all } from '../../support/all-routes.js';

describe.each(ADAPTERS)('on %s', (adapter) => {
  it.each([[[]], [[new ClassSerializerInterceptor(new Reflector())]]])(
    'writes an instance as its class declares (%#)',
    async (interceptors) => {
      const { get } = await all(adapter, {}, ...interceptors);
      expect((await get('/instance', XML)).text).toBe(LAMP_XML);
      expect((await get('/instances', XML)).text).toBe(`<items>${LAMP_XML}</items>`);
      expect((await get('/hintless', XML)).text).toBe('<response><n>1</n></response>');
    },
  );
});
