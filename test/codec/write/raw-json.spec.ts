import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';

it('writes JSON.rawJSON as JSON does', () => {
  const raw = ['12345678901234567891', '1.50', '"a<b"', 'true', '7'].map(JSON.rawJSON);
  expect(createXmlCodec({}, { declaration: false }).write({ a: raw })).toBe(
    '<response><a>12345678901234567891</a><a>1.50</a><a>a&lt;b</a><a>true</a><a>7</a></response>',
  );
});
