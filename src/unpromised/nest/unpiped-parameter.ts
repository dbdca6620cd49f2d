// Nest runs every pipe on a custom parameter, and a pipe that is meant for one item would refuse or
// copy a stream. We rely on three things: it runs none on `@HostParam(key)`, it takes that from
// `request.hosts[key]`, and it still creates the classes in the `pipes` of that parameter's metadata.
import { HostParam, type Type } from '@nestjs/common';
import { parameterSetBy, parametersOf } from './metadata.js';
import type { Pipe } from './pipes.js';

const KEY = Symbol.for('nestjs-xml:parameter');
const hostParam = HostParam(KEY as unknown as string);
const [, HOST] = parameterSetBy(hostParam);

/** A parameter that gets the value of `supply` untouched. Its pipes are created, and left for us to run. */
export function UnpipedParameter(pipes: readonly Pipe[]): ParameterDecorator {
  return (target, method, index) => {
    hostParam(target, method, index);
    const parameters = parametersOf(target.constructor as Type, method as string, HOST);
    const parameter = parameters.find((each) => each.index === index);
    if (parameter?.data !== KEY || !parameter.pipes)
      throw new Error(
        'nestjs-xml: @XmlItems does not work with this version of Nest. Go back to the version that you had, or update nestjs-xml.',
      );
    parameter.pipes = [...pipes];
  };
}

/** The pipes of each such parameter of a handler. */
export function unpipedParameters(controller: Type, method: string): Pipe[][] {
  return parametersOf(controller, method, HOST)
    .filter(({ data }) => data === KEY)
    .map(({ pipes }) => pipes as Pipe[]);
}

export function supply(request: object, value: unknown): void {
  const hosts = ((request as { hosts?: object }).hosts ??= {});
  // It is not enumerable, so `@HostParam()` shows only the host's parameters.
  Object.defineProperty(hosts, KEY, { value, configurable: true });
}
