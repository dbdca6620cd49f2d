import { XML_NAMESPACE } from '../../shape/names.js';

/** The namespace declarations of one element, on top of those around it. */
export class Scope {
  static readonly ROOT = new Scope(undefined, new Map([['xml', XML_NAMESPACE]]));
  readonly defaultNamespace: string;

  constructor(
    readonly parent: Scope | undefined,
    /** By prefix, which is empty for the default namespace. */
    readonly declared: ReadonlyMap<string, string>,
  ) {
    this.defaultNamespace = declared.get('') ?? parent?.defaultNamespace ?? '';
  }

  resolve(prefix: string): string | undefined {
    return this.declared.get(prefix) ?? this.parent?.resolve(prefix);
  }
}
