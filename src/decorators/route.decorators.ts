import { UseInterceptors, type Type } from '@nestjs/common';
import { setupError } from '../common/setup-error.js';
import { XmlInterceptor } from '../http/xml.interceptor.js';
import { documentController } from '../openapi/document-controller.js';
import { checkBodyOptions } from '../route/body-rules.js';
import { checkDialect } from '../route/check-dialect.js';
import {
  BODY,
  BOUND,
  NEGOTIATED,
  RESPONSES,
  type ApiXmlBodyOptions,
  type ApiXmlResponseOptions,
  type PayloadOptions,
} from '../options/route.js';
import { formatOf, isMediaType } from '../common/media-type.js';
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
    check(options, where);
    checkDialect(options, where);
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
    check(options, where);
    checkBodyOptions(options, where);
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

function check(options: PayloadOptions, where: string): void {
  const { type, schema, standardSchema, formats, mediaTypes } = options;
  const isUndefined = Array.isArray(type)
    ? type[0] === undefined
    : 'type' in options && type === undefined;
  if (isUndefined && !schema && !standardSchema) {
    throw setupError(
      where,
      'its "type" is undefined. A circular import is the usual cause: break it, or write type: () => TheClass.',
    );
  }
  if (
    formats &&
    (formats.length === 0 || formats.some((format) => format !== 'xml' && format !== 'json'))
  ) {
    throw setupError(where, '"formats" must list "xml", "json" or both.');
  }
  const wrong = mediaTypes?.find((each) => !isMediaType(each) || formatOf(each) !== 'xml');
  if (wrong !== undefined || mediaTypes?.length === 0) {
    throw setupError(
      where,
      `"mediaTypes" must list XML media types, such as application/atom+xml, not ${JSON.stringify(wrong ?? [])}.`,
    );
  }
}
