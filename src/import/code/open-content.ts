// The schemas and types that are printed for `xs:anyAttribute` and for elements of `xs:anyType`.
import { Code, expression } from './code.js';

export const ATTRIBUTES_KEY = 'anyAttributes';
export const ATTRIBUTES_TYPE = '{ [name: string]: string }';

/** Cast to `object`, because Swagger's type for the XML Object allows no `x-` keys. */
export function xmlObject(xml: object): Code {
  return new Code(`${expression(xml, '    ', 20)} as object`);
}

export const ATTRIBUTES_SCHEMA = {
  type: 'object',
  additionalProperties: { type: 'string' },
  xml: xmlObject({ 'x-anyAttribute': true }),
};

const text = { 'x-nodeType': 'text', 'x-choice': 'content' };

/** The declarations of the type and the schema of an element that may hold anything. */
export function anyContent(type: string, schemas: string): string {
  const members = [
    { type: 'string' },
    {
      type: 'object',
      properties: {
        [ATTRIBUTES_KEY]: ATTRIBUTES_SCHEMA,
        value: { type: 'string', nullable: true, xml: text },
        xml: { type: 'string', xml: { ...text, 'x-raw': true } },
      },
    },
  ];
  return `/** Text alone is a string. Else \`value\` has the text, or \`xml\` the content if that has elements. */
export type ${type} =
  | string
  | { ${ATTRIBUTES_KEY}?: ${ATTRIBUTES_TYPE}; value?: string | null; xml?: string };

const ${schemas}: object[] = ${expression(members)};`;
}
