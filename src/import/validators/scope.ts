import { expression, Code } from '../code/code.js';
import { HELPERS } from './helpers.js';

const TRANSFORMER = ['Transform', 'Type', 'plainToInstance'];

/**
 * The imports and helpers that a file's validators use, under names that no generated class or
 * type has.
 */
export class ValidatorScope {
  private readonly used = new Set<string>();
  private readonly helpers = new Map<string, string>();

  constructor(private readonly taken: ReadonlySet<string>) {}

  /** What the file calls a helper, or an export of class-validator or class-transformer. */
  name(wanted: string): string {
    if (!this.used.has(wanted)) {
      this.used.add(wanted);
      const source = HELPERS[wanted]?.replace(/#(\w+)/g, (_, name: string) => this.name(name));
      if (source) this.helpers.set(wanted, source);
    }
    // No XML name has a dollar sign.
    return this.taken.has(wanted) ? `$${wanted}` : wanted;
  }

  call(name: string, ...args: readonly unknown[]): Code {
    const written = args.flatMap((arg) =>
      arg === undefined ? [] : expression(arg, '', -Infinity),
    );
    return new Code(`${this.name(name)}(${written.join(', ')})`);
  }

  /** The imports and helpers so far, by their own names. */
  names(): string[] {
    return [...this.used];
  }

  imports(): string[] {
    const names = [...this.used].filter((name) => !this.helpers.has(name)).sort();
    return Object.entries({
      'class-transformer': names.filter((name) => TRANSFORMER.includes(name)),
      'class-validator': names.filter((name) => !TRANSFORMER.includes(name)),
    }).flatMap(([module, needed]) => {
      const list = needed.map((name) => (this.taken.has(name) ? `${name} as $${name}` : name));
      const line = `import { ${list.join(', ')} } from '${module}';`;
      if (line.length > 100) return `import {\n  ${list.join(',\n  ')},\n} from '${module}';`;
      return list.length > 0 ? line : [];
    });
  }

  /** The helpers are functions and types, which are hoisted, so they can come after the classes. */
  declarations(): string[] {
    return Object.keys(HELPERS).flatMap((name) => this.helpers.get(name) ?? []);
  }
}
