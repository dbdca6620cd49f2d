import { TEXT, VERBATIM } from './output.js';
import { Tag } from './tag.js';
import type { WriteState } from './write-state.js';

const CDATA_START = new Tag('<![CDATA[');
const CDATA_END = new Tag(']]>');

export function writeCdata(out: WriteState, text: string): void {
  if (text === '') return;
  // A section cannot hold its own end mark, and a parser would turn a CR in it into LF.
  const sections = text.replaceAll(']]>', ']]]]><![CDATA[>').split('\r');
  sections.forEach((section, index) => {
    if (index > 0) out.text('\r', TEXT);
    out.tag(CDATA_START);
    out.text(section, VERBATIM);
    out.tag(CDATA_END);
  });
}
