import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { AGAINST_SOURCE, createProgram } from '../support/compiler.js';
import { scratch } from '../support/scratch.js';

const SOURCE = `
import { createXmlCodec, type XmlCodec, type XmlItemStream } from 'nestjs-xml';
import { z } from 'zod';

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function is<A>(): <B>(value: B, ...same: Same<A, B> extends true ? [] : [never]) => void;

class Quote { city!: string; at!: Date; tags?: string[]; isLate(): boolean { return true; } }
class Fault { reason!: string; }
class Tree { name!: string; children!: Tree[]; parent?: Tree | null; faults?: Fault[] | null; }
const quotes = createXmlCodec(Quote);
const trees = createXmlCodec(Tree);

// Released calls
export const loose: XmlCodec<unknown> = quotes;
export const all: XmlCodec[] = [trees, createXmlCodec([Quote]), createXmlCodec(z.string())];
export const widen = <T>(codec: XmlCodec<T>): XmlCodec => codec;
export const write = <T>(codec: XmlCodec<T>, value: T): string => codec.write(value);
class Late extends Quote { days!: number; }
export const base: XmlCodec<Quote> = createXmlCodec(Late);
is<XmlCodec<Quote>>()(createXmlCodec<Quote>({ type: 'object' }));
is<XmlCodec<Quote>>()(createXmlCodec<Quote>(z.object({})));
is<XmlCodec<Quote>>()(createXmlCodec<Quote>({ oneOf: [{ type: 'object' }] }));
is<XmlCodec<unknown>>()(createXmlCodec({ oneOf: [{ type: 'string' }, { type: 'number' }] }));
is<Quote[]>()(['<a/>'].map(quotes.read));
is<string[]>()([1].map(quotes.write));
loose.write(1);
export const generic = <T>(schema: z.ZodType): XmlCodec<T> => createXmlCodec(schema);
export const named: XmlCodec<Quote> = createXmlCodec(z.object({ a: z.string() }));
export const cast = createXmlCodec(z.object({ a: z.string() })).read('') as Quote;
is<XmlCodec<{ a: string }>>()(createXmlCodec<{ a: string }>(z.object({ a: z.string() })));

is<XmlCodec<Quote | Fault>>()(createXmlCodec({ oneOf: [Quote, Fault] }));
const counts = createXmlCodec(z.object({ n: z.string().transform(Number) }));
is<Promise<{ n: number }>>()(counts.parse(''));
is<Promise<{ n: number }>[]>()([''].map(counts.parse));
is<unknown>()(counts.read(''));
is<unknown[]>()(counts.readFragment(''));
counts.write({ n: '1' });
is<Promise<Quote>[]>()(['<a/>'].map(quotes.parse));
is<Promise<Quote>>()(quotes.parse(new Response('')));
is<Promise<Quote>>()(quotes.parse(process.stdin, { charset: 'latin1' }));
is<Quote>()(quotes.read(new ArrayBuffer(0), { charset: 'latin1' }));
is<Quote[]>()(quotes.readFragment(''));

is<XmlItemStream<Quote, Quote[]>>()(createXmlCodec([Quote]).items(''));
is<XmlItemStream<Quote, Quote[]>>()(createXmlCodec([Quote]).items('', undefined, {}));
is<XmlItemStream<string, Quote[]>>()(createXmlCodec([Quote]).items('', 'tags'));
is<XmlItemStream<Tree, Tree>>()(trees.items('', 'children.children'));
is<XmlItemStream<Fault, Tree>>()(trees.items('', 'parent.children.faults'));
is<XmlItemStream<unknown, Tree>>()(trees.items('', 'nothing'));
is<XmlItemStream<unknown, Tree>>()(trees.items('', String(1)));
is<XmlItemStream<unknown, unknown>>()(loose.items('', 'a.b'));

quotes.write(new Quote());
quotes.write({ city: 'a', at: '2031-04-05', tags: ['a'] as const });
quotes.encode({ city: 'a', at: new Date() });
trees.write({ name: 'a', children: [{ name: 'b', children: [], parent: null }] });
quotes.write({ cty: 'a' });
quotes.encode({ city: 1, at: '' });
quotes.write(Promise.resolve(new Quote()));
`;

it('types the codec, and deprecates only the writing of another type', () => {
  const path = join(scratch({ 'types.ts': SOURCE }), 'types.ts');
  const program = createProgram([path], { ...AGAINST_SOURCE, noEmit: true });
  const file = program.getSourceFile(path);
  const problems = ts.getPreEmitDiagnostics(program, file);
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost({}))).toBe('');

  const deprecated: string[] = [];
  const visit = (node: ts.Node): void => {
    const signature =
      ts.isCallExpression(node) && program.getTypeChecker().getResolvedSignature(node);
    if (signature && signature.getJsDocTags().some(({ name }) => name === 'deprecated'))
      deprecated.push(`${node.getText(file)};`);
    node.forEachChild(visit);
  };
  visit(file);
  expect(deprecated).toEqual(SOURCE.trim().split('\n').slice(-3));
});
