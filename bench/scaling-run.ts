import { Logger } from '@nestjs/common';
import { createXmlCodec } from 'nestjs-xml';
import { race, settledMemory } from './measure.js';
import { Product, products } from './payloads.js';

// The result goes to stdout, where a warning of dropped attributes would go too.
Logger.overrideLogger(false);

export interface Cost {
  readonly ms: number;
  /** How far one run raises the peak RSS. */
  readonly bytes: number;
}

const codec = createXmlCodec([Product]);
const PRODUCT_SIZE = codec.encode(products(100)).length / 100;
const many = (count: number, part: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => part(at)).join('');

function reading(
  unit: string,
  open = '<product>',
  close = '</product>',
): (size: number) => () => unknown {
  return (size) => {
    const body = Buffer.concat(
      [`<items>${open}`, Buffer.alloc(size - (size % unit.length), unit), `${close}</items>`].map(
        (part) => Buffer.from(part),
      ),
    );
    return () => codec.read(body);
  };
}

/** Each makes the work for about that many bytes of XML. */
export const WORKLOADS: Record<string, (size: number) => () => unknown> = {
  'write products': (size) => {
    const items = products(Math.round(size / PRODUCT_SIZE));
    return () => codec.encode(items);
  },
  'read products': reading(codec.write(products(1)).replace(/.*<items>|<\/items>/g, ''), '', ''),
  'read wide': reading('<tag>a</tag>', '<product><tags>', '</tags></product>'),
  'read deep': reading(`${'<a>'.repeat(97)}${'</a>'.repeat(97)}`),
  'read attribute-heavy': reading(`<a${many(250, (at) => ` a${at}="1"`)}/>`),
  'read namespace-heavy': reading(
    `<a${many(120, (at) => ` xmlns:p${at}="urn:${at}" p${at}:a="1"`)}/>`,
  ),
  'read one long text': reading('Some text and more. ', '<product><name>', '</name></product>'),
  'read one long text of entities': reading(
    'Some text &amp; more. ',
    '<product><name>',
    '</name></product>',
  ),
};

export async function costOf(name: string, size: number): Promise<Cost> {
  const run = WORKLOADS[name](size);
  const { rss } = await settledMemory();
  const peakBefore = process.resourceUsage().maxRSS * 1024;
  run();
  const peak = process.resourceUsage().maxRSS * 1024;
  // If the run stays under an earlier peak, what it holds now is the best that can be seen of it.
  const bytes = Math.max((peak > peakBefore ? peak : process.memoryUsage.rss()) - rss, 0);
  return { ms: race([run], 5)[0], bytes };
}
