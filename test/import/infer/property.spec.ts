import * as fc from 'fast-check';
import { it } from 'vitest';
import { SEEDED } from '../../support/arbitraries.js';
import { echo, inferFrom } from '../../support/samples.js';
import { content } from '../../support/xml.js';

const DECLARATIONS = 'xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const value = fc.constantFrom(
  ...['1', '-7', '2.5', '007', '1.50', '1e3', '-0', ' 5 ', '9007199254740993', '4294967296'],
  ...['true', 'false', 'TRUE', '2031-04-05', '2031-02-30', '2031-04-05T06:07:08.50+02:00'],
  ...['', 'R&amp;D &lt;', 'p:a', 'a&#13;&#10;b', 'é😀'],
);
const attributes = fc
  .uniqueArray(
    fc.oneof(
      fc.tuple(
        fc.constantFrom('a', 'A', 'p:a', 'value', 'xml:lang', 'xsi:type', '__proto__'),
        value,
      ),
      fc.tuple(fc.constant('xmlns'), fc.constantFrom('', 'urn:d', 'urn:p')),
    ),
    { maxLength: 2, selector: ([name]) => name },
  )
  .map((pairs) => pairs.map(([name, text]) => ` ${name}="${text}"`).join(''));
const some = fc.oneof(fc.constant(''), attributes);
const name = fc.constantFrom('a', 'a', 'as', 'b', 'A', 'p:a', 'text', 'constructor', 'date', 'r');

function inside(depth): fc.Arbitrary<string> {
  if (depth === 0) return value;
  const element = fc.oneof(
    {
      weight: 6,
      arbitrary: fc
        .tuple(name, some, inside(depth - 1))
        .map(([tag, rest, held]) => `<${tag}${rest}>${held}</${tag}>`),
    },
    fc
      .tuple(name, some, fc.constantFrom('true', 'true', 'true', '1', 'false'))
      .map(([tag, rest, flag]) => `<${tag}${rest} xsi:nil="${flag}"/>`),
  );
  const list = (item) => fc.array(item, { maxLength: 4 }).map((parts) => parts.join(''));
  return fc.oneof({ weight: 6, arbitrary: list(element) }, value, list(fc.oneof(element, value)));
}

it('reads any samples and writes them back with the same content', async () => {
  const sample = fc
    .tuple(fc.constantFrom('r', 'r', 'p:r', 'a'), some, inside(3))
    .map(([tag, rest, held]) => `<${tag} ${DECLARATIONS}${rest}>${held}</${tag}>`);
  await fc.assert(
    fc.property(fc.array(sample, { minLength: 1, maxLength: 3 }), async (samples) => {
      const { classes, roots } = inferFrom(...samples);
      const names = samples.map((xml) => content(xml).name);
      const distinct = [...new Set(names)];
      for (const [at, xml] of samples.entries())
        await echo(classes[roots[distinct.indexOf(names[at])]], xml);
    }),
    { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / 5) },
  );
});
