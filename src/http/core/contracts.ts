import type { Payload } from '../../route/payload.js';
import { contradiction } from '../../shape/names.js';
import { XsdValidator, type Violation } from '../../xsd/validator.js';

/** The users' XSD files that one app enforces, each compiled once. */
export class Contracts {
  private readonly validators = new Map<string, XsdValidator>();

  async load({ options: { xsd }, where }: Payload): Promise<void> {
    if (!xsd || this.validators.has(String(xsd))) return;
    try {
      this.validators.set(String(xsd), await XsdValidator.load(xsd));
    } catch (error) {
      throw contradiction(where, `its XSD did not load: ${(error as Error).message}`);
    }
  }

  violations({ options: { xsd }, where }: Payload, xml: Buffer): Violation[] {
    if (!xsd) return [];
    const validator = this.validators.get(String(xsd));
    if (!validator) throw contradiction(where, 'its XSD is not loaded, as the app is not running.');
    return validator.validate(xml);
  }

  dispose(): void {
    for (const validator of this.validators.values()) validator.dispose();
    this.validators.clear();
  }
}
