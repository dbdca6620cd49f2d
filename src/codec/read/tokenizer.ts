import { SaxesParser } from 'saxes';
import { clip, quote } from '../errors.js';
import { errorAt, tagStart } from './position.js';
import { involvesNamespaces, QualifiedNames, type Attribute } from './qualified-names.js';
import { Scope } from './scope.js';

export interface ReadLimits {
  /** How deep elements may nest. Default 100. */
  depth?: number;
  /** How many attributes one element may have, namespace declarations included. Default 256. */
  attributes?: number;
}

export type { Attribute };

export interface StartTag {
  readonly name: string;
  readonly local: string;
  readonly namespace: string;
  /** Without the namespace declarations. */
  readonly attributes: readonly Attribute[];
  readonly scope: Scope;
  /** The offset just past its `>`. */
  readonly end: number;
}

export interface Handler {
  open(tag: StartTag): void;
  text(text: string, cdata: boolean): void;
  /** `end` is the offset just past the element. */
  close(end: number): void;
}

export const IGNORE: Handler = {
  open: () => undefined,
  text: () => undefined,
  close: () => undefined,
};
export const NO_LIMITS: ReadLimits = { depth: Infinity, attributes: Infinity };
const NO_ATTRIBUTES: readonly Attribute[] = [];
const BARE_AMPERSAND =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|(&)(?!(?:amp|lt|gt|quot|apos|#\w+);)/g;

/**
 * Parses a document, checks it against XML 1.0, Namespaces and the limits, and reports its nodes.
 * Namespaces are resolved here because saxes's own `xmlns` mode is a third slower.
 *
 * @param entitiesOf accepts a DOCTYPE and gives its entities. For the developer's files only.
 */
export function tokenize(
  source: string,
  handler: Handler,
  limits: ReadLimits = {},
  entitiesOf?: (doctype: string) => Record<string, string>,
): void {
  const { depth: maxDepth = 100, attributes: maxAttributes = 256 } = limits;
  const skipped = source.search(/[^ \t\r\n]/);
  if (skipped < 0) throw errorAt('', 0, 'The XML document is empty');

  const parser = new SaxesParser({
    position: false,
    defaultXMLVersion: '1.0',
    forceXMLVersion: true,
  });
  const open: StartTag[] = [];
  let attributes: Attribute[] | undefined;

  const refuse = (problem: string, offset: number): never => {
    throw errorAt(
      source,
      offset,
      problem,
      open
        .map((tag) => `/${clip(tag.name)}`)
        .slice(0, 12)
        .join(''),
    );
  };
  const refuseTag = (problem: string): never =>
    refuse(problem, tagStart(source, skipped + parser.position));
  const malformed = (problem: string): never => refuseTag(`The XML is not well-formed: ${problem}`);

  const names = new QualifiedNames(malformed);

  parser.on('attribute', ({ name, value }) => {
    attributes ??= [];
    if (attributes.push({ name, local: name, namespace: '', value }) > maxAttributes) {
      refuseTag(`An element has too many attributes: the limit is ${maxAttributes}`);
    }
  });
  parser.on('opentag', ({ name }) => {
    if (open.length >= maxDepth)
      refuseTag(`Elements are nested too deep: the depth limit is ${maxDepth}`);
    let scope = open.length > 0 ? open[open.length - 1].scope : Scope.ROOT;
    let own = attributes ?? NO_ATTRIBUTES;
    attributes = undefined;
    if (own.length > 0 && own.some(involvesNamespaces)) [scope, own] = names.qualify(own, scope);
    const parts = name.includes(':') ? names.split(name) : undefined;
    const tag: StartTag = {
      name,
      local: parts ? parts.local : name,
      namespace: parts ? names.namespaceOf(parts.prefix, scope) : scope.defaultNamespace,
      attributes: own,
      scope,
      end: skipped + parser.position,
    };
    open.push(tag);
    handler.open(tag);
  });
  let closed = '';
  parser.on('closetag', () => {
    closed = (open.pop() as StartTag).name;
    handler.close(skipped + parser.position);
  });
  parser.on('text', (text) => open.length > 0 && handler.text(text, false));
  parser.on('cdata', (text) => handler.text(text, true));
  // Each handler is a property of the parser, and with a few more V8 makes it a slow dictionary.
  if (source.includes('!DOCTYPE')) {
    parser.on('doctype', (doctype) => {
      if (entitiesOf) Object.assign(parser.ENTITIES, entitiesOf(doctype));
      else refuse('A DOCTYPE is not allowed', source.indexOf('<!DOCTYPE'));
    });
  }
  if (hasInstruction(source, source.startsWith('<?xml ', skipped) ? skipped + 2 : 0)) {
    parser.on('processinginstruction', ({ target }) => {
      if (target.includes(':'))
        malformed(`the instruction ${quote(target)} has a colon in its name`);
    });
  }
  parser.on('error', ({ message }) => {
    const at = Math.min(skipped + parser.position, source.length) - 1;
    // saxes reads from a bare "&" to the next ";", and complains of whatever it finds there.
    const [before] = source.slice(0, at + 1).split('<!DOCTYPE', 1);
    for (const match of before.matchAll(BARE_AMPERSAND)) {
      if (!match[1]) continue;
      const entity = /^&[\w.:-]{1,40};/.exec(source.slice(match.index, match.index + 42))?.[0];
      const problem = entity ? `undefined entity ${entity}` : 'an "&" must be written as "&amp;"';
      refuse(`The XML is not well-formed: ${problem}`, match.index);
    }
    const detail = message.startsWith('unexpected close tag')
      ? `, expected </${clip(closed)}>`
      : '';
    refuse(`The XML is not well-formed: ${clip(message.replace(/\.$/, ''))}${detail}`, at);
  });
  parser.write(source.slice(skipped)).close();
}

/** Checks XML that is to be put inside an element. */
export function checkFragment(fragment: string): void {
  tokenize(`<_>${fragment}</_>`, IGNORE, NO_LIMITS);
}

/** Looks for the "?", as a search for "<?" would stop at every tag. */
function hasInstruction(source: string, from: number): boolean {
  for (let at = source.indexOf('?', from); at >= 0; at = source.indexOf('?', at + 1)) {
    if (source[at - 1] === '<') return true;
  }
  return false;
}
