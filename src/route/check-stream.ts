import type { Type } from '@nestjs/common';
import { setupError } from '../common/setup-error.js';
import { hasType } from '../model/type-source.js';
import type { ApiXmlBodyOptions } from '../options/route.js';
import { takesBody, takesRawBody } from '../unpromised/nest/metadata.js';
import { unpipedParameters } from '../unpromised/nest/unpiped-parameter.js';

/** @throws if `stream` and the handler's parameters do not go together, so that data or a check would be lost. */
export function checkStream(
  controller: Type,
  method: string,
  options: ApiXmlBodyOptions = {},
): void {
  const problem = problemOf(controller, method, options);
  if (problem) throw setupError(`${controller.name}.${method}`, problem);
}

function problemOf(
  controller: Type,
  method: string,
  options: ApiXmlBodyOptions,
): string | undefined {
  const { length } = unpipedParameters(controller, method);
  if (!options.stream)
    return length > 0
      ? '@XmlItems needs "stream" on @ApiXmlBody, as in { type: [Item], stream: true }.'
      : undefined;
  if (options.xsd)
    return '"stream" cannot go with "xsd", as an XSD is checked against a whole document. Remove one of the two.';
  if (!hasType(options)) return '"stream" needs a type or a schema, which says where the list is.';
  if (takesBody(controller, method) || takesRawBody(controller, method))
    return '@Body() and @RawBody() get nothing of a streamed body. Use @XmlItems(), whose "document" has what is outside the list.';
  if (length === 0) return '"stream" needs a parameter with @XmlItems(), which gets the items.';
  if (length > 1)
    return '@XmlItems is given twice, but the items can be read only once. Keep one parameter.';
  return undefined;
}
