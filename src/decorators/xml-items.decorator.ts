import type { PipeTransform, Type } from '@nestjs/common';
import { setupError } from '../common/setup-error.js';
import { UnpipedParameter } from '../unpromised/nest/unpiped-parameter.js';

/**
 * Gives a handler the items of a large body one by one, as they arrive. The `stream` option of
 * `@ApiXmlBody` says which list they come from. The app's pipes run on each item as they would on a
 * body, and then the pipes that you pass here.
 *
 * @example
 * ```ts
 *   import { Controller, Post } from '@nestjs/common';
 *   import { ApiXmlBody, XmlAttribute, XmlItems, type XmlItemStream } from 'nestjs-xml';
 *
 *   class Product {
 *     @ XmlAttribute() id!: number;
 *   }
 *
 *   @ Controller('products')
 *   class ProductsController {
 *     @ Post()
 *     @ ApiXmlBody({ type: [Product], stream: true })
 *     async upload(@XmlItems() products: XmlItemStream<Product>) {
 *       for await (const product of products) console.log(product.id);
 *     }
 *   }
 * ```
 */
export function XmlItems(...pipes: (PipeTransform | Type<PipeTransform>)[]): ParameterDecorator {
  return (target, method, index) => {
    if (method === undefined)
      throw setupError(
        (target as Type).name,
        "@XmlItems goes on a handler's parameter. Move it from the constructor to the handler that reads the body.",
      );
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
