import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { importXsd } from '../../../src/import/import-xsd.js';
import { cli, importSchema } from '../../support/importer.js';
import { echo, inferFrom, spellings } from '../../support/samples.js';
import { scratch } from '../../support/scratch.js';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** What each sample reads as, once it has come back whole and spelled as it was. */
async function valuesOf(...samples: string[]) {
  const { classes, roots } = inferFrom(...samples);
  const echoes = await Promise.all(samples.map((xml) => echo(classes[roots[0]], xml)));
  expect(echoes.map(({ written }) => spellings(written))).toEqual(samples.map(spellings));
  return echoes.map(({ value }) => value);
}

describe('classes inferred from samples', () => {
  it('compile, and say that they are a draft', async () => {
    const xml = `<order size="7" xml:lang="de"><total currency="EUR">1.50</total></order>`;
    const { classes, source, warnings } = await importSchema(
      join(scratch({ 'order.xml': xml }), 'order.xml'),
    );
    expect(source).toMatch(/^\/\/ Inferred .* from order\.xml\.\n\/\/ This is a first draft/);
    expect([warnings, (await echo(classes.Order, xml)).value]).toEqual([
      '',
      { size: 7, lang: 'de', total: { currency: 'EUR', value: '1.50' } },
    ]);
  });

  it.each([
    ...['007', '1.50', '1e3', '1e+21', '+1', '-0', 'TRUE', ' 5 ', '9007199254740993', '.5'],
    ...['0.0000001', 'NaN', '0x10', '', '2031-04-05', '2031-02-30', '2031-04-05T06:07:08.50+02:00'],
  ])('keep %j a string', async (text) => {
    expect(await valuesOf(`<r a="${text}"><b>${text}</b></r>`)).toEqual([{ a: text, b: text }]);
  });

  it.each([0, -12, 2.5, 2 ** 53 - 1, true])('give %j its type', async (value) => {
    expect(await valuesOf(`<r a="${value}"><b>${value}</b></r>`)).toEqual([{ a: value, b: value }]);
  });

  it('keep digits a string where the name is that of a code', async () => {
    const xml = '<r id="1" paid="2" version="1.1"><PostalCode>3</PostalCode><partID>4</partID></r>';
    expect(await valuesOf(xml)).toEqual([
      { id: '1', paid: 2, version: '1.1', postalCode: '3', partID: '4' },
    ]);
  });

  it('read the same from any encoding', () => {
    const xml = (name) => `<?xml version="1.0" encoding="${name}"?>\r\n<größe für="é"/>`;
    const files = [
      Buffer.from(`\uFEFF${xml('UTF-8')}`),
      Buffer.from(`\uFEFF${xml('UTF-16')}`, 'utf16le'),
      Buffer.from(xml('ISO-8859-1'), 'latin1'),
    ];
    const { source } = inferFrom(xml('UTF-8'));
    expect(source).toContain("@XmlRoot('größe')");
    for (const file of files) expect(inferFrom(file).source).toBe(source);
  });

  it('choose a type by all samples', async () => {
    expect(await valuesOf('<r a="1" b="1"/>', '<r a="01" b="1.5"/>')).toEqual([
      { a: '1', b: 1 },
      { a: '01', b: 1.5 },
    ]);
  });

  it('make optional what a sample lacks, in an order that fits all', async () => {
    const samples = ['<r x="x" y="y"><a/><c/></r>', '<r x="x"><a/><b/><c/></r>'];
    await valuesOf(...samples);
    expect(inferFrom(...samples).source.match(/\w+[?!](?=:)/g)).toEqual([
      'x!',
      'y?',
      'a!',
      'b?',
      'c!',
    ]);
  });

  it('have lists, wrapped or not, and a plural wraps even one item', async () => {
    expect(
      await valuesOf(
        '<r><n>a</n><n>b</n><box><t>c</t><t>d</t></box><entries><entry>e</entry></entries></r>',
        '<r><n>a</n><box/></r>',
      ),
    ).toEqual([
      { n: ['a', 'b'], box: ['c', 'd'], entries: ['e'] },
      { n: ['a'], box: [] },
    ]);
  });

  it('keep interleaved and conflicting orders, and leave the rest plain', async () => {
    expect(
      await valuesOf(
        '<r><h>0</h><add>1</add><cut>2</cut></r>',
        '<r><h>0</h><cut>3</cut><add>4</add><cut>5</cut></r>',
      ),
    ).toEqual([
      { h: 0, addOrCut: [{ add: 1 }, { cut: 2 }] },
      { h: 0, addOrCut: [{ cut: 3 }, { add: 4 }, { cut: 5 }] },
    ]);
  });

  it('keep mixed content, and blanks under xml:space', async () => {
    expect(await valuesOf('<p>so <i>very</i> <i>good</i></p>')).toEqual([
      { content: [{ text: 'so ' }, { i: 'very' }, { text: ' ' }, { i: 'good' }] },
    ]);
    expect(await valuesOf('<p xml:space="preserve"><i>a</i> </p>')).toEqual([
      { space: 'preserve', content: [{ i: 'a' }, { text: ' ' }] },
    ]);
  });

  it('recur to any depth', async () => {
    const { classes } = inferFrom('<dir name="a"><dir name="b"/><dir name="c"/></dir>');
    expect(Object.keys(classes)).toEqual(['Dir']);
    await echo(classes.Dir, '<dir name="a"><dir name="b"><dir name="c"/></dir></dir>');
  });

  it('share a class among namesakes only if they are alike', () => {
    const { classes } = inferFrom(`<r>
      <from><address><city/><zip/></address><id>a</id></from>
      <to><address><city/></address></to>
      <server><address><host/></address></server></r>`);
    expect(Object.keys(classes).sort()).toEqual([
      'Address',
      'From',
      'R',
      'Server',
      'ServerAddress',
      'To',
    ]);
  });

  it("keep the samples' prefixes and default namespaces", async () => {
    await valuesOf(`<s:Envelope xmlns:s="urn:s"><s:Body s:id="1">
      <get xmlns="urn:a"><key xmlns="urn:b">1</key><plain xmlns="">2</plain></get>
      </s:Body></s:Envelope>`);
  });

  it('keep xsi attributes, and the prefix that a value uses', async () => {
    const xml = `<r ${XSI} xsi:schemaLocation="urn:r r.xsd"><s xmlns:g="urn:geo" xsi:type="g:Circle"/>
      <due xsi:nil="true"/><fee unit="EUR" xsi:nil="true"/></r>`;
    const { value, written } = await echo(inferFrom(xml).classes.R, xml);
    expect(value).toEqual({
      schemaLocation: 'urn:r r.xsd',
      s: { type: 'g:Circle' },
      due: null,
      fee: { unit: 'EUR', nil: true },
    });
    expect(written).toContain('xmlns:g="urn:geo"');
  });

  it('have a root class for each root, with its DOCTYPE', () => {
    const { classes, roots, notes } = inferFrom(
      '<!DOCTYPE a PUBLIC "-//A//EN" "a.dtd"><a/>',
      '<b xmlns="urn:b">text</b>',
      '\n<!DOCTYPE a SYSTEM "other.dtd"><a/>',
    );
    expect(roots).toEqual(['A', 'B']);
    expect(createXmlCodec(classes.A).write({})).toContain('<!DOCTYPE a PUBLIC "-//A//EN" "a.dtd">');
    expect(createXmlCodec(classes.B).write({ value: 'x' })).not.toContain('DOCTYPE');
    expect(notes).toEqual([expect.stringMatching(/3\.xml:2: the DOCTYPE differs/)]);
  });

  it('warn of what they cannot give back or read', () => {
    const clash = '<r><a xmlns:t="urn:1">t:x</a>\n<b xmlns:t="urn:2">t:x</b></r>';
    const deep = '<a>'.repeat(101) + '</a>'.repeat(101);
    expect(inferFrom(clash, deep, '<!DOCTYPE html><html/>').notes).toEqual([
      expect.stringMatching(/1\.xml:2: the prefix "t"/),
      expect.stringMatching(/2\.xml:1: .*depth limit.*Raise "limits"/),
      expect.stringMatching(/3\.xml:1: the DOCTYPE names no usable DTD/),
    ]);
  });

  it('take a chain of 1,000 classes, and refuse a deeper sample by file and line', () => {
    const chain = (depth) =>
      Array.from({ length: depth }).reduce<string>((xml, _, at) => `<a${at}>${xml}</a${at}>`, '');
    expect(importXsd(join(scratch({ 'a.xml': chain(1000) }), 'a.xml')).roots).toEqual(['A999']);
    expect(() => inferFrom(chain(1001))).toThrow(/1\.xml:1: .*depth limit is 1000/);
  });

  it('hold text from the input only as text', async () => {
    const odd = "'+${1}\\*/\u2028";
    const xml = `<!DOCTYPE r SYSTEM "${odd}"><r xmlns:__proto__="urn:a'b"><__proto__:a>__proto__:b</__proto__:a></r>`;
    const name = 'a\nthrow 1;.xml';
    const { classes } = await importSchema(join(scratch({ [name]: xml }), name));
    const codec = createXmlCodec(classes.R);
    const written = codec.write(codec.read(xml));
    expect(written).toContain(`SYSTEM "${odd}"`);
    expect(written).toContain(`xmlns:__proto__="urn:a'b"`);
  });

  it.each([
    ['<r>\n<a></r>', /bad\.xml:2: .*unexpected close tag/],
    ['\n<!DOCTYPE r [<!ENTITY e "x">]><r>&e;</r>', /bad\.xml:2: .*internal subset/],
    ['', /bad\.xml:1: .*empty/],
  ])('are not written if a sample is broken: %j', (xml, message) => {
    const folder = scratch({ 'good.xml': '<r/>', 'bad.xml': xml });
    const [good, bad, out] = ['good.xml', 'bad.xml', 'out.ts'].map((name) => join(folder, name));
    const { status, stderr } = cli('import', good, bad, '--out', out);
    expect([status, stderr, existsSync(out)]).toEqual([1, expect.stringMatching(message), false]);
  });
});
