import * as libxml from 'libxml2-wasm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createCollector } from '../../../src/unpromised/libxml2-wasm/violations.js';

const collect = await createCollector(libxml);
const many = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join('');
const codes = (name, count) =>
  `<simpleType name="${name}"><restriction base="string">${many(count, (at) => `<enumeration value="code${at}"/>`)}</restriction></simpleType>`;
const schema = libxml.XmlDocument.fromString(`
  <schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
    ${codes('few', 250)}${codes('many', 2500)}
    <complexType name="group">
      <choice minOccurs="0" maxOccurs="unbounded">
        <element name="g" type="t:group"/><element name="c" type="t:few"/>
        <element name="long" type="t:many"/><element name="key" type="int"/><element name="ref" type="int"/>
      </choice>
      <attribute name="c" type="t:few"/><attribute name="id" type="ID"/>
    </complexType>
    <element name="r" type="t:group">
      <key name="key"><selector xpath="key"/><field xpath="."/></key>
      <keyref name="ref" refer="t:key"><selector xpath="ref"/><field xpath="."/></keyref>
    </element>
  </schema>`);
const validator = libxml.XsdValidator.fromDoc(schema);

function validate(inside) {
  const document = libxml.XmlDocument.fromString(`<t:r xmlns:t="urn:t">${inside}</t:r>`);
  const messages = collect(validator, document).map(({ message }) => message);
  const left = document.eval('count(//*)');
  document.dispose();
  return { messages, left };
}

describe('libxml2, through the inner module of libxml2-wasm', () => {
  it.each([
    ['elements', '<c/>'.repeat(5000), /enumeration/],
    ['elements in many parents', `<g><g>${'<c/>'.repeat(7)}</g></g>`.repeat(700), /enumeration/],
    ['attributes', '<g c=""/>'.repeat(5000), /attribute 'c'/],
    ['undeclared attributes', '<g x="" y="" z=""/>'.repeat(5000), /not allowed/],
    ['IDs', '<g id="a"/>'.repeat(5000), /xs:ID/],
    ['keys', '<key>1</key>'.repeat(5000), /Duplicate key/],
    ['texts', '<g>x</g>'.repeat(5000), /Character content/],
  ])('stops after a hundred invalid %s', (_, inside, message) => {
    const { messages, left } = validate(inside);
    expect(messages).toEqual([
      ...Array(100).fill(expect.stringMatching(message)),
      'And more from here on.',
    ]);
    expect(left).toBeLessThan(150);
  });

  it('stops sooner when the messages are very long', () => {
    const { messages, left } = validate('<long/>'.repeat(5000));
    expect(messages.at(-1)).toBe('And more from here on.');
    expect(left).toBeLessThan(10);
  });

  it('counts the references that lead nowhere, which are all found at the end', () => {
    const { messages } = validate(many(5000, (at) => `<ref>${at}</ref>`));
    expect([messages.length, messages.at(-1)]).toEqual([101, 'And 4900 more from here on.']);
  });

  it('reports nothing that only the cut made wrong', () => {
    const { messages } = validate(`<ref>1</ref>${'<c/>'.repeat(200)}<key>1</key>`);
    expect(messages.filter((each) => !each.includes('enumeration'))).toEqual([
      'And more from here on.',
    ]);
  });

  it('lists exactly a hundred whole, and starts afresh for each document', () => {
    validate('<c/>'.repeat(200));
    const { messages, left } = validate(`${'<c/>'.repeat(100)}<c>code1</c>`);
    expect([messages.length, left]).toEqual([100, 102]);
    expect(validate('<c>code1</c>').messages).toEqual([]);
  });

  it('fails at load if the nodes cannot be taken away', async () => {
    onTestFinished(() => void vi.doUnmock('libxml2-wasm/lib/libxml2.mjs'));
    vi.doMock('libxml2-wasm/lib/libxml2.mjs', async (original) => {
      const inner: any = await original();
      const { type, parent } = inner.XmlTreeCommonStruct;
      return { ...inner, XmlTreeCommonStruct: { type, parent, next: () => 0 } };
    });
    await expect(createCollector(libxml)).rejects.toThrow(
      /this version of libxml2-wasm does not work.*did not stop/,
    );
  });
});
