import type { ReadRules } from '../../codec/read/rules.js';
import type { Payload } from '../../route/payload.js';
import { setupError } from '../../common/setup-error.js';
import { loadXsdCode } from '../../xsd/load-xsd-code.js';
import type { Violation, XsdValidator } from '../../xsd/validator.js';
import type { UncheckedNodes } from '../../xsd/wildcards/unchecked-nodes.js';

interface Contract {
  readonly validator: XsdValidator;
  readonly unchecked: UncheckedNodes;
}

/** The users' XSD files that one app enforces, each compiled once. */
export class Contracts {
  private readonly contracts = new Map<string, Contract>();

  async load({ options: { xsd }, where }: Payload): Promise<void> {
    if (!xsd || this.contracts.has(String(xsd))) return;
    const { loadFailure, UncheckedNodes, XsdValidator } = loadXsdCode();
    try {
      const validator = await XsdValidator.load(xsd);
      const unchecked = new UncheckedNodes(validator.documents);
      this.contracts.set(String(xsd), { validator, unchecked });
    } catch (error) {
      throw loadFailure(xsd, where, error);
    }
  }

  /**
   * @param rules how a request's body is read. With them, it is also a violation if a node would be
   *   read as a property, but the XSD took it for a wildcard and did not check it as that property.
   */
  violations(payload: Payload, xml: Buffer, rules?: ReadRules): Violation[] {
    const { options, where } = payload;
    if (!options.xsd) return [];
    const contract = this.contracts.get(String(options.xsd));
    if (!contract)
      throw setupError(
        where,
        'its XSD is not loaded, because the app has not started or has been closed. Await app.init() before the first request.',
      );
    const violations = contract.validator.validate(xml);
    if (violations.length > 0 || !rules) return violations;
    const unchecked = contract.unchecked.find(xml, payload.model.shape, rules);
    return unchecked ? [unchecked] : [];
  }

  dispose(): void {
    for (const { validator } of this.contracts.values()) validator.dispose();
    this.contracts.clear();
  }
}
