import type { Node, Shape } from '../../shape/nodes.js';
import { quote, XmlWriteError } from '../errors.js';
import { charsetOf, type Charset } from './charset.js';
import { WriteFailure } from './write-failure.js';

/** In well-formed XML: a CDATA section, a comment or instruction, a tag or DOCTYPE, or text. */
const TOKEN =
  /<!\[CDATA\[([^]*?)\]\]>|(<!--[^]*?-->|<\?[^]*?\?>)|(<(?:[^"'>]+|"[^"]*"|'[^']*')*>)|[^<]+/g;
const TAG_PART = /"[^"]*"|'[^']*'|([^"'\s<>/=]+)/g;

/**
 * For a text in which XML allows no character references, such as a name: the message to report if
 * the charset lacks one of its characters.
 */
export function charsetProblem(charset: Charset, what: string, text: string): string | undefined {
  const character = charset.firstLacking(text);
  if (character === undefined) return undefined;
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  const lacks = charset.rule ? 'has no bytes that all parsers read as' : 'lacks';
  const vendor = charsetOf(charset.rule?.vendor);
  const others = vendor && !vendor.firstLacking(character) ? `'${vendor.name}' or ` : '';
  return `${charset.name} ${lacks} the character U+${code} of ${what} ${quote(text)}, where XML allows no reference. Replace the character, or set encoding to ${others}'UTF-8'.`;
}

/**
 * Replaces the characters that the charset lacks with references, in a document or in a run of
 * whole nodes. This is a separate pass so that writing UTF-8 is not slowed.
 */
export function fitCharset(xml: string, charset: Charset): string {
  if (!charset.needsReferences(xml)) return xml;
  const literal = (what: string, text: string): string => {
    const problem = charsetProblem(charset, what, text);
    if (problem) throw new WriteFailure('not-in-charset', problem);
    return text;
  };
  return xml.replace(
    TOKEN,
    (token, cdata?: string, commentOrInstruction?: string, tag?: string) => {
      if (cdata) return fitCdata(cdata, charset);
      if (commentOrInstruction)
        return literal(
          commentOrInstruction[1] === '!' ? 'the comment' : 'the instruction',
          commentOrInstruction,
        );
      if (!tag) return charset.withReferences(token);
      if (tag[1] === '!') return literal('the DOCTYPE', tag);
      return tag.replace(TAG_PART, (part, name?: string) =>
        name ? literal('the name', name) : charset.withReferences(part),
      );
    },
  );
}

/**
 * A CDATA section cannot hold a reference, so it is split around each. A zero character marks the
 * splits, since XML never has one.
 */
function fitCdata(text: string, charset: Charset): string {
  return charset
    .withReferences(text, (reference) => `\0${reference}\0`)
    .split('\0')
    .map((part, at) => (at % 2 === 1 || part === '' ? part : `<![CDATA[${part}]]>`))
    .join('');
}

/**
 * @throws XmlWriteError if the Shape's encoding lacks a character of a name, an instruction or a
 * DOCTYPE that it declares.
 */
export function checkDeclaredNames({ root, dialect }: Shape, user: string): void {
  const charset = charsetOf(dialect.encoding);
  if (!charset) return;
  const check = (what: string, text: string, where: string): void => {
    const problem = charsetProblem(charset, what, text);
    if (problem) throw new XmlWriteError(problem, `${where} (${user})`, 'not-in-charset');
  };
  const seen = new Set<Node>();
  const visit = (node: Node, where: string): void => {
    if (seen.size === seen.add(node).size) return;
    switch (node.kind) {
      case 'attribute':
        return check('the name', node.name.qualified, where);
      case 'element':
        for (const name of [node.name.qualified, ...node.constants.keys()])
          check('the name', name, node.where);
        for (const { target, text } of node.instructions ?? [])
          check('the instruction', `${target} ${text}`, node.where);
        check('the systemId', node.doctype?.systemId ?? '', node.where);
        return visit(node.content, node.where);
      case 'object':
        for (const field of node.fields) visit(field.node, field.where);
        check('the name', node.entries?.keyed ?? '', where);
        return node.entries && visit(node.entries.node, where);
      case 'list':
        return [...node.positions, node.item].forEach((item) => visit(item, where));
      case 'union':
        return node.members.forEach((member) => visit(member.node, where));
    }
  };
  visit(root, 'the root');
}
