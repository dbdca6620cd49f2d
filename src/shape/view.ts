import { definedOnly } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import type { Scalar } from './nodes.js';
import {
  COMPONENTS,
  componentName,
  hasNodeTypes,
  isSchema,
  statedNodeType,
  unescapePointer,
  type Schema,
  type Schemas,
  type XmlObject,
} from './schema.js';

const DEFINITIONS = '#/definitions/';

/** A schema with `$ref`, `allOf` and the ways of saying "or null" merged into one. */
export class View {
  readonly keywords: Schema = {};
  /** `own` laid over the XML Objects of referenced schemas. */
  xml: XmlObject = {};
  /** The XML Object as written here, without what references bring. */
  own: XmlObject = {};
  nullable = false;
  types: string[] = [];
  /** The outermost component that was referenced. */
  component?: string;
  /** The name that OpenAPI 3.2 infers from a component, in place of the property's. */
  inferredName?: string;
  /** In OpenAPI 3.2, the element that sits inside this one. */
  nested?: Schema;
  members?: Schema[];
  /** Kept by the builder, which asks for it several times. */
  scalar?: Scalar;
  readonly items: Schema[] = [];
  /** The schemas that gave it properties: two views with the same sources are the same object. */
  readonly sources: Schema[] = [];
  private merged: Map<string, Schema[]> | undefined;

  /** Merged on first use, as most views are of a reference to a class, and need only its name. */
  get properties(): ReadonlyMap<string, Schema[]> {
    if (this.merged) return this.merged;
    const merged = (this.merged = new Map<string, Schema[]>());
    for (const { properties } of this.sources)
      for (const [key, property] of Object.entries(properties ?? {}))
        merged.set(key, [...(merged.get(key) ?? []), property]);
    return merged;
  }

  get hasProperties(): boolean {
    return this.sources.some(({ properties }) => Object.keys(properties ?? {}).length > 0);
  }

  requiredKeys(): Set<string> {
    return new Set(
      this.sources.flatMap(({ required }) => (Array.isArray(required) ? required : [])),
    );
  }
}

/** Looks through references by the rules of one OpenAPI version. */
export class Viewer {
  /** Whether a reference has pointed into the root schema, and not to a component. */
  hasReferredToRoot = false;
  private readonly nodeTypes: boolean;
  private readonly refSiblings: boolean;

  constructor(
    private readonly root: Schema,
    private readonly schemas: Schemas,
    openapi: string,
  ) {
    this.nodeTypes = hasNodeTypes(openapi);
    this.refSiblings = !openapi.startsWith('3.0');
  }

  /** Later schemas win over earlier ones. */
  view(schemas: readonly Schema[], where: string): View {
    const view = new View();
    for (const schema of schemas) this.fold(view, schema, [], where);
    view.xml = overlay(view.xml, view.own);
    return view;
  }

  private fold(view: View, schema: Schema, via: readonly Schema[], where: string): void {
    if (!isSchema(schema)) return;
    const real = schema.xml?.['x-value'];
    if (real) return this.fold(view, real, via, where);

    if (schema.$ref !== undefined) {
      this.foldReference(view, schema, via, where);
      if (!this.refSiblings) return;
    }
    for (const part of schema.allOf ?? []) this.fold(view, part, via, where);

    const alternatives = schema.oneOf ?? schema.anyOf ?? [];
    const members = alternatives.filter((member) => !isOnlyNull(member));
    if (members.length < alternatives.length) view.nullable = true;
    if (members.length === 1) this.fold(view, members[0], via, where);
    else if (members.some(hasStructure)) view.members = intersect(view.members, members);

    foldKeywords(view, schema);
    if (!schema.xml || this.isTransparent(schema)) return;
    const xml = withoutRestated(schema.xml);
    if (via.length > 0) view.xml = overlay(view.xml, xml);
    else view.own = overlay(view.own, xml);
  }

  /** In OpenAPI 3.2, a reference that states no kind of node leaves the XML to its target. */
  private isTransparent({ $ref, xml = {} }: Schema): boolean {
    return this.nodeTypes && $ref !== undefined && (statedNodeType(xml) ?? 'none') === 'none';
  }

  private foldReference(view: View, holder: Schema, via: readonly Schema[], where: string): void {
    const ref = holder.$ref as string;
    const pointer = this.pointerOf(ref);
    const name = componentName(pointer);
    const target = this.resolve(pointer, name);
    if (!target)
      throw setupError(
        where,
        `"${ref}" is not a known schema. Name its class in @ApiExtraModels(), or pass it to createXmlCodec in "schemas".`,
      );
    if (via.includes(target))
      throw setupError(where, `"${ref}" is defined as itself. Point the $ref at another schema.`);
    view.component ??= name;
    if (this.nodeTypes) {
      const stated = statedNodeType(holder.xml ?? {}) ?? 'none';
      const fallback = target.$ref !== undefined || target.type === 'array' ? 'none' : 'element';
      const targetType = statedNodeType(target.xml ?? {}) ?? fallback;
      if (stated === 'element' && targetType === 'element') {
        view.nested = { $ref: ref };
        return;
      }
      if (stated === 'none' && targetType !== 'none') view.inferredName ??= name;
    }
    this.fold(view, target, [...via, target], where);
  }

  /** Swagger 2.0 calls the components `definitions`. A root schema may also have its own. */
  private pointerOf(ref: string): string {
    if (!ref.startsWith(DEFINITIONS)) return ref;
    const path = ref.slice(DEFINITIONS.length);
    const isOwn = Object.hasOwn(this.root.definitions ?? {}, unescapePointer(path.split('/')[0]));
    return isOwn ? ref : COMPONENTS + path;
  }

  private resolve(ref: string, name: string | undefined): Schema | undefined {
    const component = name !== undefined && Object.hasOwn(this.schemas, name) && this.schemas[name];
    if (isSchema(component)) return component;
    const path = ref.split('/').slice(1).map(unescapePointer);
    const inComponents = path[0] === 'components' && path[1] === 'schemas';
    this.hasReferredToRoot ||= !inComponents;
    let target: unknown = inComponents ? this.schemas : this.root;
    for (const key of inComponents ? path.slice(2) : path) {
      const holder = Object(target) as Record<string, unknown>;
      target = Object.hasOwn(holder, key) ? holder[key] : undefined;
    }
    return ref.startsWith('#') && isSchema(target) ? target : undefined;
  }
}

/** A value of two unions at once is of one member of each. */
function intersect(known: Schema[] | undefined, members: Schema[]): Schema[] {
  if (!known || known[0] === members[0]) return members;
  return known.flatMap((first) => members.map((second) => ({ allOf: [first, second] })));
}

function foldKeywords(view: View, schema: Schema): void {
  const keywords = view.keywords as Record<string, unknown>;
  for (const keyword of Object.keys(schema)) {
    const value = schema[keyword as keyof Schema];
    if (value !== undefined && keyword !== '__proto__') keywords[keyword] = value;
  }
  const declared = typeof schema.type === 'string' ? [schema.type] : (schema.type ?? []);
  const types = declared.filter((type) => type !== 'null');
  if (schema.nullable || schema['x-nullable'] || types.length < declared.length)
    view.nullable = true;
  // @nestjs/swagger puts `type: 'object'` beside a reference to anything, even to an enum.
  const isFiller = types[0] === 'object' && types.length === 1 && !schema.properties;
  if (types.length > 0 && !(isFiller && view.types.length > 0)) view.types = types;

  if (isSchema(schema.items)) view.items.push(schema.items);
  if (schema.properties ?? schema.required ?? schema.additionalProperties !== undefined) {
    view.sources.push(schema);
  }
}

/** What `repeatNames` copied is for client generators. We read the original, which a route or a property may replace. */
function withoutRestated(xml: XmlObject): XmlObject {
  const copies = xml['x-restated'];
  if (!Array.isArray(copies)) return xml;
  return Object.fromEntries(
    Object.entries(xml).filter(([key]) => key !== 'x-restated' && !copies.includes(key)),
  );
}

/** Namespace and prefix go together, as do the ways to state a node type. */
function overlay(base: XmlObject, over: XmlObject): XmlObject {
  if (isEmpty(over)) return base;
  if (isEmpty(base)) return definedOnly(over);
  const merged = { ...base };
  if (over.namespace !== undefined || over.prefix !== undefined || over['x-unqualified']) {
    if (over.namespace !== undefined || over['x-unqualified']) delete merged.namespace;
    delete merged.prefix;
    delete merged['x-unqualified'];
  }
  if (statedNodeType(over)) {
    for (const key of ['nodeType', 'x-nodeType', 'x-ms-text', 'attribute', 'wrapped'] as const)
      delete merged[key];
  }
  return Object.assign(merged, definedOnly(over));
}

function isEmpty(xml: XmlObject): boolean {
  return Object.keys(xml).length === 0;
}

function isOnlyNull(schema: Schema): boolean {
  return schema.type === 'null' || (schema.enum?.length === 1 && schema.enum[0] === null);
}

/** False for an alternative that only constrains, such as `{ required: ['a'] }`. */
function hasStructure(schema: Schema): boolean {
  const keywords = [
    '$ref',
    'type',
    'properties',
    'allOf',
    'oneOf',
    'anyOf',
    'items',
    'enum',
    'const',
  ];
  return isSchema(schema) && keywords.some((keyword) => keyword in schema);
}

export type ViewKind = 'scalar' | 'array' | 'object' | 'union' | 'any';

export function kindOf(view: View): ViewKind {
  const { keywords, types } = view;
  if (view.members) return 'union';
  if (types.length > 1 && (types.includes('array') || types.includes('object'))) return 'any';
  if (types[0] === 'array') return 'array';
  if (types.length > 0 && types[0] !== 'object') return 'scalar';
  if (view.hasProperties) return 'object';
  if (keywords.additionalProperties === false || isSchema(keywords.additionalProperties))
    return 'object';
  if (view.items.length > 0 || keywords.prefixItems) return 'array';
  if (keywords.enum ?? keywords.const !== undefined) return 'scalar';
  // TypeScript reflects `string | null` as Object, so a bare object says nothing about the value.
  return view.component !== undefined && types.length > 0 ? 'object' : 'any';
}
