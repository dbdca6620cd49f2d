import type { PipeTransform, Type } from '@nestjs/common';
import { setupError } from '../common/setup-error.js';
import { UnpipedParameter } from '../unpromised/nest/unpiped-parameter.js';

/**
 * Gives a handler the items of the list that `stream` names on `@ApiXmlBody`, as they arrive. The
 * app's pipes, and then these, run on each item as on a body of its class.
 *
 * @example
 * \@Post()
 * \@ApiXmlBody({ type: [Product], stream: true })
 * async upload(\@XmlItems(ValidationPipe) products: XmlItemStream<Product>) {
 *   for await (const product of products) await this.catalogue.save(product);
 * }
 */
export function XmlItems(...pipes: (PipeTransform | Type<PipeTransform>)[]): ParameterDecorator {
  return (target, method, index) => {
    if (method === undefined)
      throw setupError((target as Type).name, "@XmlItems goes on a handler's parameter.");
    if (!pipes.every(isPipe))
      throw setupError(
        `${target.constructor.name}.${String(method)}`,
        '@XmlItems takes only pipes. The path to the list goes in "stream" on @ApiXmlBody.',
      );
    UnpipedParameter(pipes)(target, method, index);
  };
}

function isPipe(pipe: unknown): boolean {
  return (
    typeof pipe === 'function' || typeof (Object(pipe) as PipeTransform).transform === 'function'
  );
}
