// The handler gets only what the guards saw and the XSD checked. libxml2 is the judge: it has checked
// an element as `discount` if it would refuse the same document with a value above the cap there.
import { join } from 'node:path';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { Random } from '../../fuzz/random.js';
import { serve } from '../../support/app.js';
import { SEEDED } from '../../support/arbitraries.js';
import { scratch } from '../../support/scratch.js';
import { xsdErrors } from '../../support/xml.js';

const PROPERTIES = ['discount', 'a', 'b'];
const OCCURS = [
  [1, 1],
  [1, 1],
  [1, 1],
  [0, 1],
  [2, 2],
  [0, 'unbounded'],
  [1, 3],
];
const TOLERANCES = [[], [], ['namespace'], ['case']];
/** What a wildcard may hold, by the value of its `namespace`. */
const OPEN = {
  '##any': ['discount', 'discount', 'Discount', 'x:discount', 'z'],
  '##local': ['discount', 'discount', 'Discount', 'z'],
  '##other': ['x:discount', 'x:z'],
};

/** A random particle: its XSD, and a maker of the names of children that fit it. */
function particleOf(random: Random, depth) {
  const [min, max] = random.pick<any>(OCCURS);
  const occurs = `minOccurs="${min}" maxOccurs="${max}"`;
  const repeated = (once) => () =>
    Array.from({ length: min + random.below(Math.min(max - min + 1 || 3, 3)) }, once).flat();
  if (depth > 1 || (depth > 0 && random.oneIn(2))) {
    const kind = random.pick(['sequence', 'sequence', 'choice']);
    const parts = Array.from({ length: 2 + random.below(2) }, () => particleOf(random, depth - 1));
    return {
      xsd: `<xs:${kind} ${occurs}>${parts.map(({ xsd }) => xsd).join('')}</xs:${kind}>`,
      names: repeated(() =>
        (kind === 'choice' ? [random.pick(parts)] : parts).flatMap((part) => part.names()),
      ),
    };
  }
  if (random.oneIn(3)) {
    const namespace = random.pick(Object.keys(OPEN));
    return {
      xsd: `<xs:any namespace="${namespace}" processContents="${random.pick(['lax', 'skip'])}" ${occurs}/>`,
      names: repeated(() => random.pick(OPEN[namespace])),
    };
  }
  const name = random.pick([...PROPERTIES, 'discount']);
  return {
    xsd: `<xs:element name="${name}" type="Capped" ${occurs}/>`,
    names: repeated(() => name),
  };
}

const documentOf = (names, raised = -1) =>
  `<order xmlns:x="urn:x">${names.map((name, at) => `<${name}>${at === raised ? 99 : 5}</${name}>`).join('')}</order>`;

/** Schemas that libxml2 compiles, and that have both a discount and a wildcard. */
function* contracts(count) {
  for (let index = 0; count > 0; index++) {
    const random = new Random(SEEDED.seed, index);
    const particle = particleOf(random, 2);
    const xsd = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
      <xs:simpleType name="Capped"><xs:restriction base="xs:int"><xs:maxInclusive value="10"/></xs:restriction></xs:simpleType>
      <xs:element name="order"><xs:complexType>${particle.xsd}</xs:complexType></xs:element></xs:schema>`;
    const isValid = (xml) => xsdErrors({ 'a.xsd': xsd }, xml).length === 0;
    if (!/"discount"/.test(xsd) || !/xs:any/.test(xsd)) continue;
    try {
      isValid('<order/>');
    } catch {
      continue;
    }
    count--;
    yield { random, xsd, isValid, names: particle.names, tolerate: random.pick<any>(TOLERANCES) };
  }
}

const LIST = { type: 'array', items: { type: 'integer' } };
const schema = {
  type: 'object',
  xml: { name: 'order' },
  properties: {
    ...Object.fromEntries(PROPERTIES.map((name) => [name, LIST])),
    any: { type: 'string', xml: { 'x-raw': true, 'x-nodeType': 'text' } },
  },
};

it('fills a property only from elements that libxml2 checked as it', async ({ annotate }) => {
  const all = [...contracts(SEEDED.numRuns / 3)];
  const folder = scratch(Object.fromEntries(all.map(({ xsd }, at) => [`${at}.xsd`, xsd])));
  const controllers = all.map(({ tolerate }, at) => {
    @Controller(String(at))
    class Orders {
      @Post()
      @ApiXmlBody({ schema, tolerate, xsd: join(folder, `${at}.xsd`) })
      post(@Body() body: object) {
        return body;
      }
    }
    return Orders;
  });
  const api = await serve('fastify', { controllers });
  const tally = { read: 0, unchecked: 0, inDoubt: 0, json: 0, jsonRefused: 0 };

  for (const [at, { random, xsd, isValid, names: makeNames, tolerate }] of all.entries()) {
    const isDiscount = (name) =>
      name === 'discount' ||
      name === { namespace: 'x:discount', case: 'Discount' }[tolerate[0] as string];
    const areChecked = (names) =>
      names.every((name, index) => !isDiscount(name) || !isValid(documentOf(names, index)));

    for (let round = 0; round < 6; round++) {
      const names = makeNames();
      const xml = documentOf(names);
      const about = `${xsd}\n${xml} ${tolerate}`;
      if (!isValid(xml)) continue;
      const isChecked = areChecked(names);
      const { status } = await api.post(`/${at}`, xml);
      // libxml2 compiles a few schemas in which a wildcard competes with an element. In doubt, we refuse.
      expect(isChecked ? [201, 400] : [400], about).toContain(status);
      tally[status === 201 ? 'read' : isChecked ? 'inDoubt' : 'unchecked']++;

      // The same elements as JSON, with some of them moved into the open content or above the cap.
      const sent: any = {};
      for (const name of names) {
        const value = random.oneIn(8) ? 99 : 5;
        if (PROPERTIES.includes(name) && !random.oneIn(8)) (sent[name] ??= []).push(value);
        else sent.any = `${sent.any ?? ''}<${name} xmlns:x="urn:x">${value}</${name}>`;
      }
      const reply = await api.postJson(`/${at}`, sent);
      tally[reply.status === 201 ? 'json' : 'jsonRefused']++;
      if (reply.status === 400) continue;
      expect(reply.json(), xsd).toEqual(sent);
      expect(sent.discount ?? [], xsd).not.toContain(99);
    }
  }
  await annotate(JSON.stringify(tally));
  const { inDoubt, ...others } = tally;
  expect(Math.min(...Object.values(others))).toBeGreaterThan(all.length / 4);
  expect(inDoubt).toBeLessThan(tally.read / 4);
});
