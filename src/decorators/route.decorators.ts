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
 * Negotiates XML and JSON for the replies of one status, and documents both. Without `status` it
 * is the route's own. On a controller it applies to every handler.
 *
 * @example
 * \@Get(':id')
 * \@ApiXmlResponse({ type: Product })
 * \@ApiXmlResponse({ status: 404 })
 * find(\@Param('id') id: string): Product {}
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
        `@ApiXmlResponse is given twice for ${options.status ?? 'its own status'}.`,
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
 * Takes the request body as XML or JSON, and documents both. The handler keeps its `@Body()`.
 * With no type or schema, an XML body arrives as xml2js's object.
 *
 * @example
 * \@Post()
 * \@ApiXmlBody({ type: Order })
 * place(\@Body() order: Order) {}
 */
export function ApiXmlBody(options: ApiXmlBodyOptions = {}): MethodDecorator {
  return routeDecorator((holder, where, isMethod) => {
    checkType(options, where);
    checkValues(options, BODY_OPTIONS, where);
    if (!isMethod) throw setupError(where, '@ApiXmlBody goes on a handler, not on a controller.');
    if (Reflect.hasOwnMetadata(BODY, holder))
      throw setupError(where, '@ApiXmlBody is given twice.');
    Reflect.defineMetadata(BODY, options, holder);
  });
}

/**
 * Negotiates a controller or a handler with the types that `@ApiResponse`, the Swagger plugin and
 * `@Body()` already declare. `@XmlNegotiated(false)` opts it out.
 *
 * @example
 * \@XmlNegotiated()
 * \@Controller('products')
 * class ProductsController {}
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
