import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../shape/names.js';
import { clip, quote } from '../errors.js';
import type { TagName } from './tag-name.js';

/** An XSD validator repeats a namespace in each of its messages, so its length is limited. */
const MAX_LENGTH = 1024;
const MAX_SHARED = 512;
const MAX_UNUSED_PREFIXES = 1024;
const shared = new Map<string, string>();
let lastScopeId = 0;

/** Returns the same string object for equal URIs, which V8 then compares without reading them. */
export function sharedUri(uri: string): string {
  const known = shared.get(uri);
  if (known !== undefined) return known;
  if (shared.size >= MAX_SHARED) shared.clear();
  return (shared.set(uri, uri), uri);
}

/** Why a declaration is not allowed, if it is not. */
export function declarationProblem(name: TagName, uri: string): string | undefined {
  const prefix = name.prefix && name.local;
  if (uri.length > MAX_LENGTH)
    return `the namespace of ${clip(name.qualified)} is longer than ${MAX_LENGTH} characters`;
  const isReserved =
    prefix === 'xmlns' || uri === XMLNS_NAMESPACE || (prefix === 'xml') !== (uri === XML_NAMESPACE);
  return isReserved || (prefix && !uri)
    ? `${clip(name.qualified)}=${quote(uri)} is not a valid namespace declaration`
    : undefined;
}

export interface Binding {
  /** Empty for the default namespace. */
  readonly prefix: string;
  readonly uri: string;
  /** The depth of the element that declares it. */
  readonly depth: number;
  /** The outer declaration of the same prefix. */
  readonly shadows: Binding | undefined;
  readonly outerId: number;
}

/** The namespace declarations that are in force. */
export class Namespaces {
  defaultNamespace = '';
  /** The depth of the innermost declaration. */
  depth = 0;
  /** Changes whenever a prefix may have changed its meaning, and is never the same in two documents. */
  private id = ++lastScopeId;
  private readonly stack: Binding[] = [];
  private byPrefix: Map<string, Binding | undefined> | undefined = undefined;

  /** Returns false if the element has declared the prefix already. */
  declare(prefix: string, given: string, depth: number): boolean {
    const uri = sharedUri(given);
    const shadows = (this.byPrefix ??= new Map<string, Binding | undefined>()).get(prefix);
    const binding = { prefix, uri, depth, shadows, outerId: this.id };
    this.byPrefix.set(prefix, binding);
    this.stack.push(binding);
    if (prefix === '') this.defaultNamespace = uri;
    else this.id = ++lastScopeId;
    this.depth = depth;
    return shadows?.depth !== depth;
  }

  /** Ends the declarations of the innermost element that has any. */
  leave(): void {
    const { stack, depth } = this;
    while (this.depth === depth) {
      const { prefix, shadows, outerId } = stack.pop() as Binding;
      this.byPrefix?.set(prefix, shadows);
      if (prefix === '') this.defaultNamespace = shadows?.uri ?? '';
      this.id = outerId;
      this.depth = stack.length > 0 ? stack[stack.length - 1].depth : 0;
    }
    // A stream could use new prefixes without end.
    if ((this.byPrefix?.size ?? 0) > 2 * stack.length + MAX_UNUSED_PREFIXES)
      this.byPrefix = new Map(stack.map((binding) => [binding.prefix, binding]));
  }

  /** What the element at a depth declares, if it is the innermost one. */
  declaredAt(depth: number): Binding[] {
    return this.stack.slice(this.stack.findLastIndex((binding) => binding.depth < depth) + 1);
  }

  resolve(prefix: string): string | undefined {
    return prefix === 'xml' ? XML_NAMESPACE : this.byPrefix?.get(prefix)?.uri;
  }

  /** The namespace of a name with a prefix. */
  of(name: TagName): string | undefined {
    if (name.scopeId === this.id) return name.namespace;
    const namespace = this.resolve(name.prefix);
    if (namespace === undefined) return undefined;
    name.scopeId = this.id;
    return (name.namespace = namespace);
  }
}
