import { createXmlCodec } from 'nestjs-xml';
import { Product, products } from './payloads.js';

const codec = createXmlCodec([Product], { declaration: false });
const BLOCK = Buffer.from(codec.write(products(200)).slice('<items>'.length, -'</items>'.length));

/** How many products `feed` gives. */
export function countIn(size: number): number {
  return Math.floor(size / BLOCK.length) * 200;
}

/** A list of products of just under this many bytes, with new memory for each chunk, as a file has. */
export function* feed(size: number): Generator<Buffer> {
  yield Buffer.from('<items>');
  for (let count = 0; count < countIn(size); count += 200) yield Buffer.from(BLOCK);
  yield Buffer.from('</items>');
}
