import { Readable } from 'node:stream';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';

const TEXT = { type: 'string', xml: { name: 'r' } };
const codec = createXmlCodec(TEXT);
const LATIN = Buffer.from('<r>Köln</r>', 'latin1');
const TOO_LARGE = expect.objectContaining({ code: 'too-large' });

it('reads a charset that only the caller knows, and an ArrayBuffer', async () => {
  const { buffer } = new Uint8Array(LATIN);
  expect(codec.read(buffer, { charset: 'ISO-8859-1' })).toBe('Köln');
  expect(await codec.parse(buffer, { charset: 'ISO-8859-1' })).toBe('Köln');
  expect(() => codec.read(LATIN)).toThrow('not valid UTF-8');
  expect(['<r>a</r>', '<r>b</r>'].map(codec.read)).toEqual(['a', 'b']);
});

it('parses a response in its charset, unless another is given', async () => {
  const labelled = (charset: string) =>
    new Response(LATIN, { headers: { 'content-type': `text/xml; charset=${charset}` } });
  expect(await codec.parse(labelled('latin1'))).toBe('Köln');
  expect(await codec.parse(labelled('utf-8'), { charset: 'latin1' })).toBe('Köln');
  await expect(codec.parse(new Response(null))).rejects.toMatchObject({ code: 'empty-document' });
});

it('parses a stream of text, or of bytes whose memory is used again', async () => {
  async function* reused() {
    const chunk = Buffer.alloc(1);
    for (const byte of Buffer.from('<r>😀</r>')) yield chunk.fill(byte);
  }
  expect(await codec.parse(reused())).toBe('😀');
  expect(await codec.parse(Readable.from('<r>😀</r>'.split('')))).toBe('😀');
  await expect(codec.parse(Readable.from(['<r>', LATIN]))).rejects.toThrow('only strings or only');
  await expect(codec.parse(Promise.resolve('') as any)).rejects.toThrow('Await it first');
});

it('bounds a whole document by bodySize, in bytes', async () => {
  const small = createXmlCodec(TEXT, { limits: { bodySize: 9 } });
  expect(small.read('<r>é</r>')).toBe('é');
  expect(() => small.read('<r>éa</r>')).toThrow(TOO_LARGE);
  expect(() => small.readFragment('<r/><r/><r/>')).toThrow(TOO_LARGE);
  await expect(small.parse(Buffer.from('<r>éa</r>'))).rejects.toEqual(TOO_LARGE);

  const endless = new Readable({ read: () => endless.push('<r>') });
  await expect(small.parse(endless)).rejects.toEqual(TOO_LARGE);
  expect(endless.destroyed).toBe(true);
});
