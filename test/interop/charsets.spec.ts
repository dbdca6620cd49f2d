// xmllint and Java read what we write in each charset, for nearly every character there is.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createXmlCodec } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { here, tool } from './tools.js';

const java = tool('java', 'default-jdk-headless');
const xmllint = tool('xmllint', 'libxml2-utils');

const manual = readFileSync(here('../../docs/negotiation.md'), 'utf8');
const table = /### Charsets\n[^]*?\n(\|[^]*?)\n\n/.exec(manual)[1];
const CHARSETS = [...table.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
/** Each letter with each mark and each two marks, which a parser may join into one character. */
const marked = (letters: string[], marks: string[]) =>
  letters.flatMap((letter) =>
    marks.flatMap((first) => ['', ...marks].flatMap((second) => [...(letter + first + second)])),
  );
// The first plane, emoji, the plane in which Big5-HKSCS has ideographs, and the very last character.
const CHARACTERS = [
  ...range(0x20, 0xd7ff),
  ...range(0xe000, 0xfffd),
  ...range(0x1f300, 0x1f6ff),
  ...range(0x20000, 0x2ffff),
  '\u{10FFFD}',
  ...marked([...range(0x41, 0x7a), ...'ÂÊÔâêôĂăƠơƯư'], [...'\u0300\u0301\u0303\u0309\u0323']),
  ...marked([...range(0x5d0, 0x5ea), ...range(0x5f0, 0x5f2)], range(0x5b0, 0x5c2)),
];
const TEXT = CHARACTERS.join('');

/** Where the text first differs, as a diff of the whole would be too long to make. */
function firstDifference(text: string) {
  const read = [...text];
  const at = CHARACTERS.findIndex((character, index) => character !== read[index]);
  if (at < 0) return read.slice(CHARACTERS.length).join('');
  return `U+${CHARACTERS[at].codePointAt(0).toString(16)} is read as ${read.slice(at, at + 80).join('')}`;
}

const codecOf = (encoding) => createXmlCodec<string>({ type: 'string' }, { root: 'a', encoding });
let folder: string;

beforeAll(async () => {
  folder = scratch(Object.fromEntries(CHARSETS.map((name) => [name, codecOf(name).encode(TEXT)])));
  await java([here('ReadText.java'), ...CHARSETS], folder);
});

it('finds the charsets in the manual', () => {
  expect(CHARSETS).toEqual(expect.arrayContaining(['UTF-8', 'UTF-32', 'Shift_JIS', 'Big5']));
});

it('has Java read UTF-32LE', async () => {
  const own = scratch({ le: codecOf('UTF-32LE').encode(TEXT) });
  await java([here('ReadText.java'), 'le'], own);
  expect(firstDifference(readFileSync(join(own, 'le.txt'), 'utf8'))).toBe('');
});

describe.each(CHARSETS)('%s', (name) => {
  it('is read by Java', () => {
    expect(firstDifference(readFileSync(join(folder, `${name}.txt`), 'utf8'))).toBe('');
  });

  it('is read by xmllint', async () => {
    const text = await xmllint(['--xpath', 'string(/a)', name], folder);
    expect(firstDifference(text.replace(/\n$/, ''))).toBe('');
  });

  it('is read by us', () => {
    expect(firstDifference(codecOf(name).read(readFileSync(join(folder, name))))).toBe('');
  });
});
