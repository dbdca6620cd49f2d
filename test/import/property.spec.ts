import { join } from 'node:path';
import { ValidationPipe } from '@nestjs/common';
import * as fc from 'fast-check';
import * as library from 'nestjs-xml';
import { expect, it } from 'vitest';
import { importXsd } from '../../src/import/import-xsd.js';
import { SEEDED } from '../support/arbitraries.js';
import { load } from '../support/importer.js';
import { scratch } from '../support/scratch.js';
import { content } from '../support/xml.js';

const occurs = fc.constantFrom([1, 1], [1, 1], [0, 1], [0, 9], [1, 9], [2, 2]);
const counted = ([min, max]) => `minOccurs="${min}" maxOccurs="${max === 9 ? 'unbounded' : max}"`;
const repeat = (one, [min, max]) =>
  fc.array(one, { minLength: min, maxLength: Math.min(max, 3) }).map((parts) => parts.join(''));

/** A random content model as XSD, with an arbitrary for the content that it allows. */
function particle(depth): fc.Arbitrary<{ xsd: string; xml: fc.Arbitrary<string> }> {
  const term = fc.tuple(fc.constantFrom(...'abcdefgh*'), occurs).map(([name, range]) =>
    name === '*'
      ? {
          xsd: `<xs:any namespace="##other" ${counted(range)}/>`,
          xml: repeat(
            fc.nat(99).map((n) => `<x:x xmlns:x="urn:x">${n}</x:x>`),
            range,
          ),
        }
      : {
          xsd: `<xs:element name="${name}" type="xs:int" ${counted(range)}/>`,
          xml: repeat(
            fc.nat(99).map((n) => `<${name}>${n}</${name}>`),
            range,
          ),
        },
  );
  if (depth === 0) return term;
  const group = fc
    .tuple(
      fc.constantFrom('sequence', 'choice'),
      fc.array(particle(depth - 1), { minLength: 1, maxLength: 3 }),
      occurs,
    )
    .map(([kind, children, range]) => {
      const parts = children.map(({ xml }) => xml);
      const once =
        kind === 'choice' ? fc.oneof(...parts) : fc.tuple(...parts).map((all) => all.join(''));
      return {
        xsd: `<xs:${kind} ${counted(range)}>${children.map(({ xsd }) => xsd).join('')}</xs:${kind}>`,
        xml: repeat(once, range),
      };
    });
  return fc.oneof(term, group, group);
}

it('keeps the content and order of any document of any content model', async () => {
  const models = particle(3).chain(({ xsd, xml }) =>
    fc.tuple(fc.constant(xsd), fc.array(xml, { minLength: 5, maxLength: 5 })),
  );
  await fc.assert(
    fc.property(models, ([model, documents]) => {
      const xsd = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:complexType><xs:sequence>${model}</xs:sequence></xs:complexType></xs:element></xs:schema>`;
      const { source } = importXsd(join(scratch({ 'r.xsd': xsd }), 'r.xsd'));
      const codec = library.createXmlCodec(load(source).R);
      for (const xml of documents.map((inside) => `<r>${inside}</r>`))
        expect(content(codec.write(codec.read(xml)))).toEqual(content(xml));
    }),
    { ...SEEDED, numRuns: SEEDED.numRuns / 2 },
  );
});

it('has validators that pass any document of any content model unchanged', async () => {
  const models = particle(3).chain(({ xsd, xml }) =>
    fc.tuple(fc.constant(xsd), fc.array(xml, { minLength: 5, maxLength: 5 })),
  );
  const flags = fc.record({
    define: fc.boolean(),
    transform: fc.boolean(),
    implicit: fc.boolean(),
  });
  await fc.assert(
    fc.property(models, flags, async ([model, documents], { define, transform, implicit }) => {
      const xsd = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:complexType><xs:sequence>${model}</xs:sequence></xs:complexType></xs:element></xs:schema>`;
      const { source } = importXsd(join(scratch({ 'r.xsd': xsd }), 'r.xsd'), { validators: true });
      const { R } = load(source, { useDefineForClassFields: define });
      const codec = library.createXmlCodec(R);
      const pipe = new ValidationPipe({
        whitelist: true,
        forbidNonWhitelisted: true,
        transform,
        transformOptions: { enableImplicitConversion: implicit },
        exceptionFactory: (errors) => new Error(errors.join('')),
      });
      for (const xml of documents.map((inside) => `<r>${inside}</r>`)) {
        const body = await pipe.transform(codec.read(xml), { type: 'body', metatype: R });
        expect(body).toEqual(codec.read(xml));
        expect(content(codec.write(body))).toEqual(content(xml));
      }
    }),
    { ...SEEDED, numRuns: SEEDED.numRuns / 2 },
  );
});
