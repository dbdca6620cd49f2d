import { readProlog } from '../../codec/scan/prolog.js';
import { Source } from '../../codec/scan/source.js';
import { checkDoctype } from '../../shape/dialect.js';
import { expandedName } from '../../shape/names.js';
import type { Doctype } from '../../shape/schema.js';
import type { XmlFile } from '../../xsd/load/xml-file.js';

/** The DOCTYPE for each root element, by its name: the first that a sample has. */
export function doctypesOf(
  samples: readonly XmlFile[],
  note: (sample: XmlFile, offset: number, text: string) => void,
): Map<string, Doctype> {
  const doctypes = new Map<string, Doctype>();
  for (const sample of samples) {
    const { doctype: range } = readProlog(new Source(sample.source));
    if (!range) continue;
    const name = expandedName(sample.root.tag);
    const doctype = parse(sample.source.toString('utf8', ...range));
    const first = doctypes.get(name);
    if (!doctype) note(sample, range[0], 'the DOCTYPE names no usable DTD, and is left out');
    else if (!first) doctypes.set(name, doctype);
    else if (first.systemId !== doctype.systemId || first.publicId !== doctype.publicId)
      note(
        sample,
        range[0],
        "the DOCTYPE differs from an earlier sample's, so the class writes the earlier one",
      );
  }
  return doctypes;
}

function parse(declaration: string): Doctype | undefined {
  const literals = declaration.match(/"[^"]*"|'[^']*'/g) ?? [];
  const [systemId, publicId] = literals.map((literal) => literal.slice(1, -1)).reverse();
  try {
    return checkDoctype({ systemId, publicId }, 'the DOCTYPE');
  } catch {
    return undefined;
  }
}
