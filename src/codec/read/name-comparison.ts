import { XML_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import type { Scalar } from '../../shape/nodes.js';
import type { Attribute } from '../scan/attributes.js';
import type { Scanner } from '../scan/scanner.js';

/**
 * How a name in a document is compared with a declared one. There are only four instances, so that
 * they can be keys in the cache of read plans.
 */
export class NameComparison {
  private static readonly all = [0, 1, 2, 3].map(
    (bits) => new NameComparison(bits % 2 === 1, bits > 1),
  );

  private constructor(
    readonly ignoresCase: boolean,
    readonly ignoresNamespace: boolean,
  ) {}

  static of(ignoresCase: boolean, ignoresNamespace: boolean): NameComparison {
    return NameComparison.all[Number(ignoresCase) + 2 * Number(ignoresNamespace)];
  }

  /**
   * A lookup key for a local name or an enum value. Texts that count as equal have the same key.
   */
  key(text: string): string {
    return this.ignoresCase ? text.toLowerCase() : text;
  }

  /** `xml:lang` and `xsi:type` are never taken for `lang` and `type`. */
  sameNamespace(a: string, b: string): boolean {
    return a === b || (this.ignoresNamespace && !isReserved(a) && !isReserved(b));
  }

  /** Where case is ignored, a copy of the scalar that can look up its enum values in lower case. */
  scalar(scalar: Scalar): Scalar {
    if (!this.ignoresCase) return scalar;
    const strings = scalar.enum?.filter((value) => typeof value === 'string') ?? [];
    return {
      ...scalar,
      members: scalar.members.map((member) => this.scalar(member)),
      byLowerCase: new Map(strings.map((value) => [value.toLowerCase(), value])),
    };
  }
}

function isReserved(namespace: string): boolean {
  return namespace === XSI_NAMESPACE || namespace === XML_NAMESPACE;
}

/** An attribute of the scanner's start tag. */
export function findAttribute(
  scanner: Scanner,
  comparison: NameComparison,
  local: string,
  namespace: string,
): Attribute | undefined {
  const key = comparison.key(local);
  for (let index = 0; index < scanner.attributeCount; index++) {
    const attribute = scanner.attributes[index];
    if (
      comparison.key(attribute.name.local) === key &&
      comparison.sameNamespace(attribute.namespace, namespace)
    )
      return attribute;
  }
  return undefined;
}
