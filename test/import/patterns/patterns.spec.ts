import { join } from 'node:path';
import { validateSync } from 'class-validator';
import * as fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { importXsd } from '../../../src/import/import-xsd.js';
import { toJavaScript } from '../../../src/import/patterns/to-javascript.js';
import { SEEDED } from '../../support/arbitraries.js';
import {
  documentOf,
  facet,
  importType,
  restricted,
  schemaOf,
  serveEcho,
} from '../../support/imported-type.js';
import { importSchema } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';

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
    ['(a?b?){5000}', 'a'.repeat(5000), 'a'],
    ['(a|b?){5000}', 'ab', '!'],
    ['.*[a-z]{200}', 'a'.repeat(LONG), '!'],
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

  it('accepts what a RegExp accepts', async () => {
    await fc.assert(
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
    async (pattern) => {
      const { passes, isValid } = importPattern(pattern);
      for (const text of (await fc.sample(texts, { ...SEEDED, numRuns: 5 })).flat())
        expect(passes(text), text).toBe(isValid(documentOf(text)));
    },
  );
});

/** How often the generated code runs a RegExp with this source. */
function runsOf(source: string, action: () => void): number {
  const test = vi.spyOn(RegExp.prototype, 'test');
  onTestFinished(() => test.mockRestore());
  action();
  const runs = test.mock.contexts.filter((each: RegExp) => each.source === source).length;
  test.mockRestore();
  return runs;
}

describe.each([
  ['([a-z]+ ?)*', '[a-z]'],
  ['[a-z]+', '^[a-z]+$'],
])('the pattern %s beside a length', (pattern, source) => {
  it.each([
    ['string', 'maxLength', undefined],
    ['string', 'length', undefined],
    ['token', 'maxLength', undefined],
    ['string', 'maxLength', 'maxOccurs="2"'],
    ['string', 'maxLength', 'maxOccurs="2" nillable="true"'],
  ])('is not run on a value that is too long: %s, %s, %s', (base, length, attributes) => {
    const type = restricted(base, facet('pattern', pattern), facet(length, 3));
    const { passes } = importType(type, attributes);
    const judge = (text: string): boolean => passes(attributes ? [text] : text);
    expect(runsOf(source, () => expect(judge('abcd')).toBe(false))).toBe(0);
    expect(runsOf(source, () => expect(judge('abc')).toBe(true))).toBeGreaterThan(0);
    expect(judge('ab1')).toBe(false);
  });
});

it('counts the length before a pattern in code points, after whiteSpace', () => {
  const { passes } = importType(
    restricted('token', facet('pattern', '😀+'), facet('maxLength', 2)),
  );
  expect(['😀😀', '  😀😀  ', '😀😁', '  😀😁  ', '😀😀😀'].map(passes)).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});

describe('the sets of states that the matcher remembers', () => {
  it('spare it a test for each state', () => {
    const { passes } = importPattern('.*[a-z]{200}');
    const text = 'a'.repeat(1000);
    expect(passes(text)).toBe(true);
    expect(runsOf('[a-z]', () => passes(text))).toBe(text.length);
  });

  it('change no result once there is no room for more', async () => {
    const { passes } = importPattern('.*a.{30}');
    const texts = fc.array(fc.constantFrom('a', 'b'), { minLength: 200, maxLength: 200 });
    for (const letters of await fc.sample(texts, { ...SEEDED, numRuns: 100 }))
      expect(passes(letters.join(''))).toBe(letters.at(-31) === 'a');
  });
});

describe('the warning of a slow pattern', () => {
  const SLOW = '.*a.{200}';
  const slow = restricted('string', facet('pattern', SLOW));
  const derived = (facets: string): string =>
    `<xs:simpleType><xs:restriction>${slow}${facets}</xs:restriction></xs:simpleType>`;
  const warnings = (type: string, validators = true): string[] =>
    importXsd(join(scratch({ 'r.xsd': schemaOf(type) }), 'r.xsd'), { validators }).notes.filter(
      (note) => note.includes('slow to check'),
    );

  it.each([
    ['alone', slow],
    ['in a base type', derived(facet('pattern', '.+'))],
    ['with a huge maxLength', derived(facet('maxLength', 1_000_000))],
    ['in a list', `<xs:simpleType><xs:list>${slow}</xs:list></xs:simpleType>`],
    [
      'in a union',
      `<xs:simpleType><xs:union memberTypes="xs:date">${slow}</xs:union></xs:simpleType>`,
    ],
    ['with too many states', restricted('string', facet('pattern', '.*[a-z]{2000}'))],
    ['with too many counts', restricted('string', facet('pattern', '.*[a-z]{200}\\d{0,5000}'))],
  ])('is given %s', (_, type) => {
    expect(warnings(type)).toEqual([expect.stringMatching(/r\.xsd:1.*maxLength/)]);
  });

  it('is not given with a maxLength, or without validators', () => {
    expect([warnings(derived(facet('maxLength', 500))), warnings(slow, false)]).toEqual([[], []]);
  });

  it.each([
    '([A-Za-z]+ ?)*',
    '(\\w{1,35}\\s?)*',
    '.*\\d{16}.*',
    '(\\S+\\s*){10,}',
    '.*[a-z]{200}',
    '.+@.{1,255}',
    '\\d{500}',
  ])('is not given for %s', (pattern) =>
    expect(warnings(restricted('string', facet('pattern', pattern)))).toEqual([]),
  );
});
