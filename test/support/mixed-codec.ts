import { createXmlCodec } from 'nestjs-xml';

export const string = { type: 'string' };
export const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
const map = (values) => ({ type: 'object', additionalProperties: values });

/** Has a list, a map, an object and a scalar of each kind, under the root <r>. */
export const codec = createXmlCodec({
  ...object({
    Lines: { type: 'array', items: object({ Sku: string }) },
    Tags: { type: 'array', xml: { wrapped: true }, items: { ...string, xml: { name: 'string' } } },
    counts: map({ type: 'integer' }),
    specs: map({ type: 'integer', xml: { name: 'spec', 'x-key': 'name' } }),
    places: map(object({ zip: string })),
    address: object({ zip: string, link: string }),
    person: object({ name: string, age: { type: 'integer' } }, { required: ['name'] }),
    fee: object({ amount: { type: 'number', xml: { 'x-nodeType': 'text' } } }),
    tier: { ...string, enum: ['gold', ' padded '] },
    level: { ...string, enum: ['low'], xml: { attribute: true } },
    small: { type: 'integer', format: 'int32' },
    long: { type: 'integer', format: 'int64' },
    flag: { type: 'boolean' },
    note: string,
    anything: {},
    sizes: object({ 'x l': string }),
  }),
  xml: { name: 'r' },
});
export const read = (inside) => codec.read(`<r xmlns:a="urn:a">${inside}</r>`);
