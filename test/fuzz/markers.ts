// Nothing is dropped in silence. A marker is put in one attribute, element or text of a document. It
// must then be in the value, or the read must be refused, or the reader must report what held it.
import * as fc from 'fast-check';
import { createXmlCodec, XmlReadError } from 'nestjs-xml';
import type { DroppedNode } from '../../src/codec/read/dropped-node.js';
import { readDocument } from '../../src/codec/read/reader.js';
import { bodyRules } from '../../src/route/body-rules.js';
import { Payload } from '../../src/route/payload.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from '../../src/shape/names.js';
import { schemaWithValue } from '../support/arbitraries.js';
import { SHAPES } from '../support/shapes.js';
import { failure } from './compare.js';
import { Random } from './random.js';
import { restructure, toBytes, toDom } from './restructure.js';
import { DOCUMENTS_A_TYPE } from './typed.js';

/** A number, so that it can also reach a numeric property. */
const MARKER = '8675309';
/** For names, and beside other text, where more digits would only be rounded away. */
const WORD = `m${MARKER}`;
/** Attributes that say how to read a document. */
const NOT_DATA = /^xmlns\b|:(nil|schemaLocation|noNamespaceSchemaLocation)$/;
const TOLERANCES = [[], [], [], ['namespace'], ['case'], ['empty']];

const string = { type: 'string' };
const text = { ...string, xml: { 'x-nodeType': 'text' } };
const root = (properties) => ({ type: 'object', xml: { name: 'r' }, properties });
/** What neither the random schemas nor the DTOs have much of. */
const OPEN_TYPES = [
  [root({ any: {} }), '<r><any a="1"><b>x</b><c>y<d/></c></any></r>'],
  [root({ any: { type: 'object' } }), '<r><any><b/></any><other><c>y</c></other></r>'],
  [root({ text, b: string }), '<r>x<b>y</b></r>'],
  [root({ text, rest: { ...text, xml: { ...text.xml, 'x-raw': true } }, b: string }), '<r>x</r>'],
  [
    root({
      b: string,
      open: { type: 'object', additionalProperties: string, xml: { 'x-anyAttribute': true } },
    }),
    '<r><b/></r>',
  ],
  [
    root({ a: { ...string, xml: { name: 'b' } }, c: { ...string, xml: { 'x-ignore': true } } }),
    '<r><b>x</b></r>',
  ],
  [
    root({
      parts: { type: 'array', items: { oneOf: [text, { ...root({}), xml: { name: 'b' } }] } },
    }),
    '<r>x<b/>y</r>',
  ],
  [root({ a: { oneOf: [text, { ...root({}), xml: { name: 'b' } }] } }), '<r>x</r>'],
] as const;

async function randomType(random: Random) {
  if (random.oneIn(4)) {
    const [schema, xml] = random.pick<any>(OPEN_TYPES);
    return { of: { schema }, xml };
  }
  if (random.oneIn(2)) return random.pick(SHAPES.filter(({ of }) => of.type));
  const seed = random.below(2 ** 31);
  const [{ schema, value }] = await fc.sample(schemaWithValue, { seed, numRuns: 1 });
  return { of: { schema }, xml: createXmlCodec(schema, { pretty: random.oneIn(2) }).write(value) };
}

function readersOf({ type, schema, root }, tolerate) {
  return (['keep', 'reject'] as const).map((undeclared) => {
    const payload = new Payload(
      'test',
      'request',
      { root, undeclared },
      { type, schema },
      true,
      [],
    );
    const { shape } = payload.model;
    let rules = bodyRules(payload, { limits: {} });
    try {
      rules = bodyRules(payload, { limits: {}, tolerate });
    } catch {
      // This tolerance would make two declared names the same.
    }
    return (bytes, dropped) => readDocument(shape, bytes, {}, rules, dropped);
  });
}

/** Gives the edited document, and the node that has the marker. */
function mark(random: Random, document) {
  const all = [...document.getElementsByTagName('*')];
  // Written out, it would become a declaration that the DOM knows nothing of.
  for (const each of all) each.removeAttribute('xmlnz');
  const host = random.pick(all);
  const attributesOf = (element) =>
    [...element.attributes].filter(({ name }) => !NOT_DATA.test(name));
  const known = all
    .flatMap((each) => [each, ...attributesOf(each)])
    .map((each) => each.localName.replace('xmlnz', 'a'));
  const name = random.pick(random.oneIn(2) ? known : ['a', 'c', 'text', 'open', 'entry', 'key']);
  const insert = (node) => host.insertBefore(node, random.pick([...host.childNodes, null]));
  const setAttribute = (element, namespace, qualified, value = MARKER) => {
    element.setAttributeNS(namespace, qualified, value);
    return element.getAttributeNodeNS(namespace, qualified.split(':').at(-1));
  };
  const newElement = (local) =>
    insert(
      random.oneIn(2)
        ? document.createElementNS('urn:z', `y:${local}`)
        : document.createElementNS(
            host.namespaceURI,
            host.prefix ? `${host.prefix}:${local}` : local,
          ),
    );
  const node = random.pick([
    () => setAttribute(host, null, name),
    () => setAttribute(host, null, WORD, ''),
    () => setAttribute(host, 'urn:z', `y:${name}`),
    () => setAttribute(host, XML_NAMESPACE, 'xml:lang'),
    () => setAttribute(host, XSI_NAMESPACE, 'xsi:type', WORD),
    () => {
      const { namespaceURI = null, name = 'a' } = random.pick<any>([{}, ...attributesOf(host)]);
      return setAttribute(host, namespaceURI, name);
    },
    () => newElement(WORD),
    () => newElement(name).appendChild(document.createTextNode(MARKER)),
    () => setAttribute(newElement(name), null, 'a'),
    () => insert(document.createTextNode(WORD)),
    () => insert(document.createCDATASection(WORD)),
    () => ((host.textContent = MARKER), host.firstChild),
  ])();
  return { bytes: toBytes(document), node };
}

/** As it is written. xmldom writes no `xmlns=""`, so an element that has been moved may inherit one. */
function namespaceOf(node): string {
  if (node.ownerElement || node.namespaceURI) return node.namespaceURI ?? '';
  for (; node.attributes; node = node.parentNode) {
    if (node.hasAttribute('xmlns')) return node.getAttribute('xmlns');
    if (!node.prefix && node.namespaceURI) return node.namespaceURI;
  }
  return '';
}

/** The outermost of the node and the elements around it that was reported, if one was. */
function reported(node, dropped: DroppedNode[]) {
  let outermost;
  for (; node; node = node.ownerElement ?? node.parentNode) {
    const isIt = ({ kind, name }: DroppedNode) =>
      kind === (node.ownerElement ? 'attribute' : 'element') &&
      name.local === node.localName?.replace('xmlnz', 'xmlns') &&
      name.namespace === namespaceOf(node);
    if (dropped.some(isIt)) outermost = node;
  }
  return outermost;
}

function outcomeOf(read, { bytes, node }, isReject: boolean) {
  const dropped: DroppedNode[] = [];
  try {
    const value = read(bytes, dropped);
    const json = JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each));
    if (json.includes(MARKER)) return 'kept';
  } catch (error) {
    if (error instanceof XmlReadError) return 'refused';
    throw error;
  }
  const lost = reported(node, dropped);
  if (!lost) throw new Error('The marker was dropped in silence');
  if (lost.namespaceURI === XSI_NAMESPACE) return 'reportedXsi';
  if (isReject) throw new Error("The marker was dropped under 'reject'");
  const isWords = (each) => [3, 4].includes(each.nodeType) && /[^ \t\r\n]/.test(each.data);
  if (isWords(node) && [...lost.parentNode.childNodes].some(isWords))
    throw new Error('A text lost its words');
  return 'reported';
}

/** Reads each document twice: under `undeclared: 'keep'` and `'reject'`. */
export async function followMarkers(seed: number, count: number) {
  const tallies = [0, 1].map(() => ({ kept: 0, refused: 0, reported: 0, reportedXsi: 0 }));
  let current;
  for (let index = 0; index < count; index++) {
    const random = new Random(seed, index);
    if (index % DOCUMENTS_A_TYPE === 0) {
      const { of, xml } = await randomType(random);
      const tolerate = random.pick(TOLERANCES);
      current = { of, xml, tolerate, readers: readersOf(of, tolerate) };
    }
    const { of, xml, tolerate, readers } = current;
    const marked = mark(random, random.oneIn(3) ? restructure(random, toDom(xml)) : toDom(xml));
    try {
      readers.forEach((read, at) => tallies[at][outcomeOf(read, marked, at === 1)]++);
    } catch (cause) {
      const about = `${of.type?.name ?? JSON.stringify(of.schema ?? of.type)}, tolerating ${tolerate}`;
      throw failure(seed, index, marked.bytes, new Error(about, { cause }));
    }
  }
  return { keep: tallies[0], reject: tallies[1] };
}
