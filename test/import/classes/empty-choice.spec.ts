import { expect, it } from 'vitest';
import { importRoot, serveEcho } from '../../support/imported-type.js';

it.each([
  ['', 400],
  ['<xs:sequence/>', 201],
  ['<xs:element name="c" type="xs:int" minOccurs="0" maxOccurs="0"/>', 201],
])('agrees with libxml2 on leaving out a choice of a and "%s"', async (other, status) => {
  const { R, isValid } = importRoot(`<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="r"><xs:complexType><xs:choice>
      <xs:element name="a" type="xs:int"/>${other}
    </xs:choice></xs:complexType></xs:element></xs:schema>`);
  const api = await serveEcho(R);
  expect([isValid('<r/>'), (await api.post('/', '<r/>')).status]).toEqual([status === 201, status]);
});
