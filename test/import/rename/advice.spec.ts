import { join } from 'node:path';
import { expect, it } from 'vitest';
import { importXsd } from '../../../src/import/import-xsd.js';
import { scratch } from '../../support/scratch.js';

const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:complexType name="GroupHeader32"><xs:sequence><xs:element name="MsgId" type="xs:string"/></xs:sequence></xs:complexType>
  <xs:complexType name="Party"><xs:attribute name="a"/></xs:complexType>
  <xs:complexType name="Bank"><xs:complexContent><xs:extension base="Party"/></xs:complexContent></xs:complexType>
  <xs:element name="pay-order"><xs:complexType><xs:sequence>
    <xs:element name="GrpHdr" type="GroupHeader32"/><xs:element name="Dbtr" type="Party"/>
  </xs:sequence></xs:complexType></xs:element></xs:schema>`;
const path = join(scratch({ 'a.xsd': XSD }), 'a.xsd');
const sourceWith = (renames) => importXsd(path, { renames: renames.split(',') }).source;

it.each([
  ['GrpHdr=Header', 'no class or type GrpHdr. The class of GrpHdr is GroupHeader32.'],
  ['GrpHdr.msgId=id', 'no class GrpHdr. The class of GrpHdr is GroupHeader32.'],
  ['pay-order=Payment', 'The class of pay-order is PayOrder.'],
  ['Dbtr=Debtor', 'The class of Dbtr is Bank or Party.'],
  ['msgId=messageId', 'write Class.old=new, as in GroupHeader32.msgId=messageId.'],
  ['MsgId=MessageId', 'write Class.old=new, as in GroupHeader32.msgId=MessageId.'],
  ['nothing=other', 'with a capital. To rename a property, write Class.old=new.'],
  ['GroupHeader32=Head,GrpHdr=Header', 'The class of GrpHdr is GroupHeader32.'],
])('says what to write in place of %s', (renames, advice) => {
  expect(() => sourceWith(renames)).toThrow(advice);
});

it('takes what it advises', () => {
  expect(sourceWith('GroupHeader32=Header,GroupHeader32.msgId=messageId')).toMatch(
    /class Header \{[^]*messageId!/,
  );
});
