import type { Contracts } from '../http/core/contracts.js';
import { xmlExamples } from '../openapi/examples.js';
import type { Payload } from '../route/payload.js';
import type { Warnings } from '../route/warnings.js';
import { contentOf, elementsOf, isValueType, type ElementNode } from '../shape/nodes.js';
import type { Violation } from '../xsd/validator.js';

/**
 * Warns if a route's XSD refuses the route's own example. That also finds the wrong file, and a class
 * whose namespace or order is not the XSD's, which would otherwise be blamed on each client.
 */
export function warnOfInvalidExample(
  payload: Payload,
  contracts: Contracts,
  warnings: Warnings,
): void {
  if (!payload.options.xsd || !payload.isTyped || warnings.ignores('invalid-example')) return;
  if (!elementsOf(payload.model.shape.root).some(describesElements)) return;
  const violation = firstViolation(payload, contracts);
  if (!violation) return;
  const { where, direction } = payload;
  warnings.warn(
    'invalid-example',
    `The XML example for the ${direction === 'request' ? 'body' : 'reply'} of ${where} is not valid against its XSD: ${violation.message}${violation.path ? ` (${violation.path})` : ''} Check that "xsd" names the right file, and that the class has its names, namespace and order. If the class is right, give the property or the route an "example".`,
  );
}

/** A file, a string or a class that declares nothing stands for XML that the handler has ready. */
function describesElements(root: ElementNode): boolean {
  const content = contentOf(root);
  return content.kind === 'list' || (content.kind === 'object' && !isValueType(content));
}

function firstViolation(payload: Payload, contracts: Contracts): Violation | undefined {
  try {
    const wrap = (data: unknown): unknown => payload.wrap(data);
    const { example, examples = {} } = xmlExamples(
      payload.options,
      payload,
      payload.model.shape,
      wrap,
    );
    return [example, ...Object.values(examples).map(({ value }) => value)]
      .filter((xml) => typeof xml === 'string')
      .flatMap((xml) => contracts.violations(payload, Buffer.from(xml)))
      .at(0);
  } catch {
    // An example that cannot even be written is for createDocument to report. It must not stop the app.
    return undefined;
  }
}
