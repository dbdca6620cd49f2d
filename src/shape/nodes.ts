import type { RoundingMode } from '../options/property.js';
import type { Dialect } from '../options/write.js';
import type { DateFormat } from './date-format.js';
import type { Doctype } from './schema.js';

export interface Name {
  readonly local: string;
  /** Empty for no namespace. */
  readonly namespace: string;
  readonly prefix: string;
  /** As written: `prefix:local`, or `local`. */
  readonly qualified: string;
}

/** What the schema says of a value, apart from its structure. */
export interface Facts {
  readonly nullable: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
  readonly description?: string;
  readonly deprecated?: boolean;
  readonly default?: unknown;
  /** The schema's example, or else its default. */
  readonly sample?: unknown;
}

export interface Bound {
  readonly value: number;
  readonly exclusive: boolean;
}

/** A value that is one run of characters. A `list` has one member, the type of its items. */
export interface Scalar {
  readonly type: 'string' | 'number' | 'integer' | 'boolean' | 'union' | 'list';
  readonly members: readonly Scalar[];
  readonly format?: string;
  readonly fractionDigits?: number;
  /** Without it, decimals past `fractionDigits` are kept. */
  readonly roundingMode?: RoundingMode;
  /** The class and property that gave `fractionDigits`, for messages. */
  readonly where?: string;
  /** The words for true and false. With `presence`, true is an empty element and false is none. */
  readonly booleans?: readonly [string, string] | 'presence';
  /** How the XML has a string that is ISO 8601 in the value. */
  readonly dateFormat?: DateFormat;
  readonly enum?: readonly unknown[];
  /** The name of an enum's component, or else its class and property. */
  readonly enumName?: string;
  /** Set where the members of `enum` are read in any letter case. */
  readonly byLowerCase?: ReadonlyMap<string, string>;
  readonly pattern?: string;
  readonly minLength?: number;
  readonly maxLength?: number;
  /** For a `list`. Without a `separator`, blanks stand between its items. */
  readonly separator?: string;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly minimum?: Bound;
  readonly maximum?: Bound;
  readonly multipleOf?: number;
}

export interface Instruction {
  readonly target: string;
  readonly text: string;
}

export interface ElementNode {
  readonly kind: 'element';
  readonly name: Name;
  /** Set when the element is `<entry key="...">` because its property's key is not a name. */
  readonly key?: string;
  /** The default namespace inside the element. */
  readonly defaultNamespace: string;
  /** Namespace declarations and constant attributes of the start tag, by qualified name. */
  readonly constants: Map<string, string>;
  /** The text that the element stands for when it is empty. */
  readonly whenEmpty?: string;
  /** Only a root has these, which are written before it. */
  readonly instructions?: readonly Instruction[];
  readonly doctype?: Doctype;
  readonly content: Node;
  readonly facts: Facts;
  /** For a member of a discriminated union: the property to look at, and its values that select this. */
  discriminator: { readonly key: string; readonly tags: readonly string[] } | undefined;
  /** The discriminators that XML ignores, with the values that this element's name stands for. */
  implied?: readonly { readonly key: string; readonly value: unknown }[];
  /** The class and property that declared it, for messages. */
  readonly where: string;
}

export interface AttributeNode {
  readonly kind: 'attribute';
  readonly name: Name;
  readonly scalar: Scalar;
  readonly facts: Facts;
}

export interface TextNode {
  readonly kind: 'text';
  readonly scalar: Scalar;
  readonly cdata: boolean;
  /** What it stands for when its element is empty. */
  readonly whenEmpty?: string;
  readonly facts: Facts;
}

/** Open content: a string that holds XML. */
export interface MarkupNode {
  readonly kind: 'markup';
  readonly facts: Facts;
}

export interface Field {
  readonly key: string;
  /** Another key that the value may have, which gives the same XML. */
  readonly alias?: string;
  readonly node: Node;
  readonly required: boolean;
  /** Fields of one object with the same label are alternatives. */
  readonly choice?: string;
  readonly facts: Facts;
  readonly where: string;
}

/** The key that a value has for a field: its own, unless only the alias is there. */
export function keyIn({ key, alias }: Field, value: object): string {
  return alias !== undefined && !(key in value) ? alias : key;
}

/** The entries of a map: one element for each key that the object does not declare. */
export interface Entries {
  /** Named `entry` unless `keyed`; the key takes the name's place when it can. */
  readonly node: ElementNode | UnionNode;
  /** The attribute that holds the key, if all entries share the node's name. */
  readonly keyed?: string;
  /** The keys that must be there. */
  readonly required?: readonly string[];
  /** What a key may be, if not any text. */
  readonly keys?: Scalar;
}

export interface ObjectNode {
  readonly kind: 'object';
  readonly fields: Field[];
  entries?: Entries;
  /** The keys of properties that have no node of their own. */
  ignored?: readonly string[];
  /** The one among them that maps the names of undeclared attributes to their values. */
  anyAttributes?: string;
  /** `additionalProperties: false`. */
  readonly closed: boolean;
  /** An example as XML, for a root whose contract asks more than the schema can say. */
  readonly example?: unknown;
  readonly typeName?: string;
  readonly description?: string;
}

export interface ListNode {
  readonly kind: 'list';
  /** A list has several nodes if its class is built several times, as in two namespaces. They share this id. */
  readonly id: string;
  /** `prefixItems`. */
  readonly positions: readonly Node[];
  readonly item: Node;
  readonly minItems: number;
  readonly maxItems: number;
  readonly facts: Facts;
}

export interface Member {
  readonly node: Node;
  /** The discriminator values that select this member. */
  readonly tags: readonly string[];
}

export interface UnionNode {
  readonly kind: 'union';
  readonly members: readonly Member[];
  readonly discriminator?: string;
  /** Whether the members' names are all that XML has of the discriminator. */
  readonly isByName?: boolean;
  readonly facts: Facts;
}

/** A value of no declared type, which takes the shape of the data. */
export interface AnyNode {
  readonly kind: 'any';
  /** Declared as an object, so an empty element is `{}` rather than `''`. */
  readonly object: boolean;
}

/**
 * Elements and attributes have names. Every other node puts its content straight into the
 * element around it: a wrapped list is an element whose content is a list, an unwrapped one is
 * the list alone, and an object that is a field's node is flattened.
 */
export type Node =
  ElementNode | AttributeNode | TextNode | MarkupNode | ObjectNode | ListNode | UnionNode | AnyNode;

/** The namespaces that each prefix stands for somewhere in a Shape. */
export type Prefixes = ReadonlyMap<string, ReadonlySet<string>>;

/** A schema with its names, namespaces and node kinds resolved. */
export interface Shape {
  readonly root: ElementNode | UnionNode;
  /** A prefix that a value brings must not hide one of these. Every root declares `xsi` if it is here. */
  readonly prefixes: Prefixes;
  readonly dialect: Dialect;
  readonly stylesheet?: { href: string; type: string };
}

/** The elements that a node can start with: itself, or the members of a union. */
export function elementsOf(node: Node): ElementNode[] {
  if (node.kind === 'union') return node.members.flatMap((member) => elementsOf(member.node));
  return node.kind === 'element' ? [node] : [];
}

/** What a node holds once its elements are peeled off. */
export function contentOf(node: Node): Exclude<Node, ElementNode> {
  return node.kind === 'element' ? contentOf(node.content) : node;
}

/** A class that declares nothing, such as `ObjectId` or `Decimal`, may well be a string in JSON. */
export function isValueType(node: Node): boolean {
  return (
    node.kind === 'object' &&
    node.fields.length === 0 &&
    !node.entries &&
    !node.closed &&
    !node.ignored
  );
}

/** The element for a value that nothing declares. */
export function untypedElement(name: Name): ElementNode {
  return {
    kind: 'element',
    instructions: undefined,
    doctype: undefined,
    name,
    key: undefined,
    defaultNamespace: name.namespace,
    constants: new Map(),
    whenEmpty: undefined,
    content: { kind: 'any', object: false },
    facts: { nullable: true, readOnly: false, writeOnly: false },
    discriminator: undefined,
    where: 'an undeclared property',
  };
}

/** Whether the Shape's value is, or may be, a list. */
export function mayBeList(shape: Shape): boolean {
  return elementsOf(shape.root).some((root) => ['list', 'any'].includes(contentOf(root).kind));
}
