import { describe, expect, it } from 'vitest';
import { codec } from '../../support/mixed-codec.js';

describe('the prolog', () => {
  it.each([
    '<!DOCTYPE r SYSTEM "r.dtd">',
    '<!DOCTYPE r PUBLIC "-//A//DTD r//EN" \'http://partner.invalid/r.dtd\' >',
    '<!DOCTYPE r SYSTEM "r.dtd"[]>',
    '<!DOCTYPE r>',
    '<?xml version="1.0" encoding="utf-16"?>',
    '<?xml version="1.0" encoding="UTF-16"?>',
  ])('may be %s', (prolog) => {
    expect(codec.read(Buffer.from(`${prolog}<r><note>é</note></r>`))).toEqual({ note: 'é' });
  });

  it.each([
    ['<!DOCTYPE r [<!ENTITY a "b">]><r/>', /internal subset/],
    ['<!DOCTYPE r SYSTEM "r.dtd"><r><note>&a;</note></r>', /undefined entity &a;/],
    ['<r><!DOCTYPE r></r>', /not well-formed/],
    ['<?xml version="1.0" encoding="UTF-16BE"?><r/>', /is not "UTF-16BE"/],
  ])('may not be %s', (xml, message) => {
    expect(() => codec.read(Buffer.from(xml))).toThrow(message);
  });
});
