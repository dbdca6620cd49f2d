import { join } from 'node:path';
import { validateSync } from 'class-validator';
import fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { toJavaScript } from '../../src/xsd/import/pattern.js';
import { SEEDED } from '../support/arbitraries.js';
import {
  documentOf,
  facet,
  importType,
  restricted,
  schemaOf,
  serveEcho,
} from '../support/imported-type.js';
import { importSchema } from '../support/importer.js';
import { scratch } from '../support/scratch.js';

const importPattern = (...patterns: string[]) =>
  importType(restricted('string', facet('pattern', ...patterns)));

describe('a class with a complement in it', () => {
  it.each([
    ['[\\W_]+', '_', 'a'],
    ['[\\S\\w ]*', 'a', '\n'],
    ['[\\I\\C]+', '!', 'a'],
    ['[\\P{IsGreek}a]+', 'a', 'α'],
  ])('does not backtrack in the published form of %s', (pattern, good, bad) => {
    const published = new RegExp(`^${toJavaScript(pattern)}$`, 'u');
    const text = good.repeat(100);
    expect([published.test(text), published.test(text + bad)]).toEqual([true, false]);
  });

  it.each(['[\\W_]', '[^\\W_]', '[\\S\\w ]', '[\\s\\S]', '[^\\S\\t]', '[\\S\\W]', '[\\I\\d]'])(
    'reads %s as libxml2 does',
    (pattern) => {
      const { passes, isValid } = importPattern(pattern);
      for (const text of 'a_1 \t\n!+é\u00a0')
        expect(passes(text), JSON.stringify(text)).toBe(isValid(documentOf(text)));
    },
  );

  it.each(['[\\S\\w ]+', '[\\s\\S]+'])(
    'keeps %s in the XSD that the class publishes',
    (pattern) => {
      const files = createXmlCodec(importPattern(pattern).R).xsd();
      expect(Object.values(files).join()).toContain('<xs:pattern');
    },
  );
});

describe("a schema's own pattern", () => {
  const LONG = 20_000;

  it.each([
    ['([A-Za-z]+ ?)*', 'a'.repeat(LONG), '!'],
    ['(a|aa)+', 'a'.repeat(LONG), '!'],
    ['(a*)*', 'a'.repeat(LONG), '!'],
    ['(\\w|\\d)+', '1'.repeat(LONG), '!'],
    ['.*a.*a.*a.*', 'a'.repeat(LONG), '\n'],
    ['(\\S+\\s?){1,5000}', 'a'.repeat(LONG), '  '],
    ['(\\w{1,200} ?){1,200}', 'a'.repeat(LONG), '!'],
    ['(a?){50}a{50}', 'a'.repeat(50), '!'],
    ['(|){50}a', 'a', '!'],
    ['([a-z-[aeiou]]+-?)+', 'b'.repeat(LONG), 'a'],
  ])('is matched without backtracking: %s', async (pattern, text, wrongEnd) => {
    const api = await serveEcho(importPattern(pattern).R);
    expect((await api.post('/', documentOf(text))).status).toBe(201);
    const refusal = [400, [expect.stringContaining('v must match')]];
    for (const reply of [
      await api.post('/', documentOf(text + wrongEnd)),
      await api.postJson('/', { v: text + wrongEnd }),
    ])
      expect([reply.status, reply.json().message]).toEqual(refusal);
  });

  it("holds together with its base's, after whiteSpace", () => {
    const base = restricted('token', facet('pattern', '([a-z]+ ?)*'));
    const { passes } = importType(
      `<xs:simpleType><xs:restriction>${base}${facet('pattern', 'a.*', 'b')}</xs:restriction></xs:simpleType>`,
    );
    expect([' ab  c', 'b', 'bc', 'a1', 1].map(passes)).toEqual([true, true, false, false, false]);
  });

  it.each(['[A-Z]{2}\\d+', '[a-z]+( [a-z]+)*', '\\d(\\d[1-9]|[1-9]\\d)', '(?:ab)+?'])(
    'stays a RegExp where that is safe: %s',
    (pattern) => expect(importPattern(pattern).source).toContain('@Matches('),
  );

  it.each(['(?!0)\\d+', '(a+)\\1', 'a\\b'])('is left out with a warning: %s', (pattern) => {
    const { notes, passes } = importPattern(pattern);
    expect([notes[0], passes('!')]).toEqual([expect.stringContaining("not in XSD's syntax"), true]);
  });

  it('compiles beside classes with the names that the matcher uses', async () => {
    const types = ['Map', 'Set', 'RegExp', 'Pattern', 'State'].map(
      (name) => `<xs:complexType name="${name}"/>`,
    );
    const type = restricted('string', facet('pattern', '(a+|b{1,3})+'));
    const xsd = schemaOf(type).replace('</xs:schema>', `${types.join('')}$&`);
    const { classes } = await importSchema(join(scratch({ 'r.xsd': xsd }), 'r.xsd'));
    expect(Object.keys(classes)).toContain('Map');
    expect(validateSync(Object.assign(new classes.R(), { v: 'ab' }))).toEqual([]);
  });

  const times = fc.constantFrom('', '', '?', '*', '+', '{2}', '{0,2}', '{1,3}', '{2,}');
  const patternOf = (depth: number): fc.Arbitrary<string> => {
    const one = fc.constantFrom('a', 'b', '[ab]', '.', '[a-c-[a]]');
    const atom =
      depth === 0
        ? one
        : fc.oneof(
            one,
            patternOf(depth - 1).map((inner) => `(${inner})`),
          );
    const piece = fc.tuple(atom, times).map((parts) => parts.join(''));
    const branch = fc.array(piece, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(''));
    return fc.array(branch, { minLength: 1, maxLength: 2 }).map((parts) => parts.join('|'));
  };
  const texts = fc.array(fc.stringMatching(/^[abc]{0,6}$/), { minLength: 20, maxLength: 20 });

  it('accepts what a RegExp accepts', () => {
    fc.assert(
      fc.property(patternOf(2), texts, (pattern, samples) => {
        const expected = new RegExp(`^(?:${toJavaScript(pattern)})$`, 'u');
        expect(samples.map(importPattern(pattern).passes)).toEqual(
          samples.map((text) => expected.test(text)),
        );
      }),
      { ...SEEDED, numRuns: SEEDED.numRuns / 3 },
    );
  });

  it.each(['([ab]+c?)*', '(a|ab)+c?', '(a+b?){1,2}', '([ab]{1,2}c?){2,3}', '.+b.+', '(a*|b)*c'])(
    'accepts what libxml2 accepts: %s',
    (pattern) => {
      const { passes, isValid } = importPattern(pattern);
      for (const text of fc.sample(texts, { ...SEEDED, numRuns: 5 }).flat())
        expect(passes(text), text).toBe(isValid(documentOf(text)));
    },
  );
});
