import { UseInterceptors, type Type } from '@nestjs/common';
import { setupError } from '../common/setup-error.js';
import { XmlInterceptor } from '../http/xml.interceptor.js';
import { documentController } from '../openapi/document-controller.js';
import { checkValues } from '../options/check.js';
import {
  BODY_OPTIONS,
  RESPONSE_OPTIONS,
  type ApiXmlBodyOptions,
  type ApiXmlResponseOptions,
  type PayloadOptions,
} from '../options/route.js';
import { BODY, BOUND, NEGOTIATED, RESPONSES } from '../route/metadata-keys.js';
import { read } from '../unpromised/nest/metadata.js';

/**
 * Lets a route reply in XML or JSON, as the client's `Accept` header asks, and adds both to the
 * OpenAPI document. By default, a client that accepts neither gets a 406.
 *
 * Use it once for each status. On a controller, it applies to every handler. One for an error status
 * does not by itself turn XML on for the route's results.
 *
 * @example
 * ```ts
 *   import { Controller, Get } from '@nestjs/common';
 *   import { ApiXmlResponse, XmlAttribute } from 'nestjs-xml';
 *
 *   class Product {
 *     @ XmlAttribute() id!: number;
 *   }
 *
 *   @ Controller('products')
 *   class ProductsController {
 *     @ Get(':id')
 *     @ ApiXmlResponse({ type: Product })
 *     @ ApiXmlResponse({ status: 404 })
 *     find(): Product {
 *       return { id: 1 };
 *     }
 *   }
 * ```
 */
export function ApiXmlResponse(
  options: ApiXmlResponseOptions = {},
): MethodDecorator & ClassDecorator {
  return routeDecorator((holder, where) => {
    checkType(options, where);
    checkValues(options, RESPONSE_OPTIONS, where);
    const own = (Reflect.getOwnMetadata(RESPONSES, holder) ?? []) as ApiXmlResponseOptions[];
    const inherited =
      read<ApiXmlResponseOptions[]>(RESPONSES, Object.getPrototypeOf(holder) as object) ?? [];
    if (own.some((each) => each.status === options.status && !inherited.includes(each))) {
      throw setupError(
        where,
        `@ApiXmlResponse is given twice for ${options.status ?? "the route's success status"}. Merge the two, or give one another "status".`,
      );
    }
    Reflect.defineMetadata(
      RESPONSES,
      [...(read<object[]>(RESPONSES, holder) ?? []), options],
      holder,
    );
  });
}

/**
 * Lets a route take its request body as XML or JSON, and adds both to the OpenAPI document.
 * `@Body()` gets the same object from either. With no type or schema, an XML body arrives as the
 * object that xml2js makes.
 *
 * It is only about the request. To reply in XML too, add `@ApiXmlResponse`.
 *
 * @example
 * ```ts
 *   import { Body, Controller, Post } from '@nestjs/common';
 *   import { ApiXmlBody, XmlAttribute } from 'nestjs-xml';
 *
 *   class Order {
 *     @ XmlAttribute() id!: number;
 *   }
 *
 *   @ Controller('orders')
 *   class OrdersController {
 *     @ Post()
 *     @ ApiXmlBody({ type: Order })
 *     place(@Body() order: Order) {}
 *   }
 * ```
 */
export function ApiXmlBody(options: ApiXmlBodyOptions = {}): MethodDecorator {
  return routeDecorator((holder, where, isMethod) => {
    checkType(options, where);
    checkValues(options, BODY_OPTIONS, where);
    if (!isMethod)
      throw setupError(
        where,
        '@ApiXmlBody goes on a handler, not on a controller. Move it to each handler that takes XML.',
      );
    if (Reflect.hasOwnMetadata(BODY, holder))
      throw setupError(
        where,
        '@ApiXmlBody is given twice. A handler has one body, so merge the two.',
      );
    Reflect.defineMetadata(BODY, options, holder);
  });
}

/**
 * Adds XML to a controller or a handler, with the types that `@ApiResponse`, `@Body()` and the
 * Swagger CLI plugin already declare. `@XmlNegotiated(false)` keeps XML off a controller or a
 * handler, also under `routes: 'all'`.
 *
 * @example
 * ```ts
 *   import { Controller } from '@nestjs/common';
 *   import { XmlNegotiated } from 'nestjs-xml';
 *
 *   @ XmlNegotiated()
 *   @ Controller('products')
 *   class ProductsController {}
 * ```
 */
export function XmlNegotiated(enabled: boolean = true): MethodDecorator & ClassDecorator {
  const record = (holder: object): void => Reflect.defineMetadata(NEGOTIATED, enabled, holder);
  return enabled
    ? routeDecorator(record)
    : (target: object, _key?: string | symbol, descriptor?: PropertyDescriptor): void =>
        record((descriptor?.value as object | undefined) ?? target);
}

function routeDecorator(
  record: (holder: object, where: string, isMethod: boolean) => void,
): MethodDecorator & ClassDecorator {
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const controller = (descriptor ? target.constructor : target) as Type;
    const holder = (descriptor?.value as object | undefined) ?? target;
    record(
      holder,
      descriptor ? `${controller.name}.${String(key)}` : controller.name,
      descriptor !== undefined,
    );
    documentController(controller);
    if (read(BOUND, holder)) return;
    Reflect.defineMetadata(BOUND, true, holder);
    UseInterceptors(XmlInterceptor)(target, key as string, descriptor as PropertyDescriptor);
  };
}

function checkType(options: PayloadOptions, where: string): void {
  const { type, schema, standardSchema } = options;
  const isUndefined = Array.isArray(type)
    ? type[0] === undefined
    : 'type' in options && type === undefined;
  if (isUndefined && !schema && !standardSchema) {
    throw setupError(
      where,
      'its "type" is undefined. A circular import is the usual cause: break it, or write type: () => TheClass.',
    );
  }
}
