import { applyDecorators, Controller, Get } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlResponse, XmlRoot } from 'nestjs-xml';
import { onTestFinished } from 'vitest';
import { serve, XML } from './app.js';

/** Gives a class the name that a minifier might, for the rest of the test. */
export function minified<T extends { name: string }>(type: T): T {
  const { name } = type;
  onTestFinished(() => void Object.defineProperty(type, 'name', { value: name }));
  return Object.defineProperty(type, 'name', { value: 'e' });
}

@XmlRoot('user')
class User {
  @ApiProperty() name: string;
  @ApiProperty({ required: false }) password: string;
}

/** The JSON and the XML of a stream of one user, who has a password. */
export async function streamUser(adapter: string, interceptors, { handler = [], controller = [] }) {
  @applyDecorators(Controller(), ...controller)
  class Users {
    @applyDecorators(Get(), ApiXmlResponse({ type: [User] }), ...handler)
    async *find() {
      yield { name: 'Al', password: 'secret' };
    }
  }
  const { get } = await serve(adapter, {
    controllers: [Users],
    setup: (app) => void app.useGlobalInterceptors(...interceptors),
  });
  return [(await get('/')).text, (await get('/', XML)).text];
}

export const WITHOUT_PASSWORD = ['[{"name":"Al"}]', '<items><user><name>Al</name></user></items>'];
