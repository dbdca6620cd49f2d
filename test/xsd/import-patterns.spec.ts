import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { toJavaScript } from '../../src/xsd/import/pattern.js';
import { documentOf, facet, importType, restricted } from '../support/imported-type.js';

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
