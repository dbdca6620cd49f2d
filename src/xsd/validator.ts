import type * as Libxml from 'libxml2-wasm' with { 'resolution-mode': 'import' };
import { withoutDoctype } from '../codec/scan/check.js';
import { positionAt } from '../codec/scan/position.js';
import { importLibxml } from '../unpromised/libxml2-wasm/import.js';
import {
  createCollector,
  type Collect,
  type Violation,
} from '../unpromised/libxml2-wasm/violations.js';
import { flattenSchemaSet } from './load/flatten.js';
import { loadSchemaSet } from './load/load.js';
import { asOneSchema } from './load/one-schema.js';
import type { SchemaDocument } from './schema-set.js';

export type { Violation };

type Loaded = typeof Libxml & { collect: Collect };

const SCHEME = 'nestjs-xml:///';

/** The files of the schema that is being compiled. libxml2 gets no other way to read one. */
let compiling = new Map<string, Buffer>();
let loading: Promise<Loaded> | undefined;

async function loadLibxml(): Promise<Loaded> {
  const libxml = await importLibxml();
  const collect = await createCollector(libxml);
  libxml.xmlRegisterInputProvider({
    match: (url) => compiling.has(url),
    open: (url) => libxml.openBuffer(compiling.get(url) as Buffer),
    read: libxml.readBuffer,
    close: (handle) => {
      libxml.closeBuffer(handle);
      return true;
    },
  });
  return { ...libxml, collect };
}

/** A user's XSD, compiled once. */
export class XsdValidator {
  private constructor(
    private readonly libxml: Loaded,
    readonly documents: readonly SchemaDocument[],
    /** libxml2's compiled schema points into the document that it came from. */
    private readonly source: Libxml.XmlDocument,
    private readonly validator: Libxml.XsdValidator,
  ) {}

  static async load(file: string | URL): Promise<XsdValidator> {
    return XsdValidator.of(loadSchemaSet([file]));
  }

  static async of(set: readonly SchemaDocument[]): Promise<XsdValidator> {
    const documents = asOneSchema(set);
    const libxml = await (loading ??= loadLibxml());
    const files = Object.entries(flattenSchemaSet(documents, 'schema'));
    compiling = new Map(files.map(([name, text]) => [SCHEME + name, Buffer.from(text)]));
    const { XML_PARSE_NOENT, XML_PARSE_NO_XXE } = libxml.ParseOption;
    let source: Libxml.XmlDocument | undefined;
    try {
      source = libxml.XmlDocument.fromString(files[0][1], {
        url: SCHEME + files[0][0],
        option: XML_PARSE_NOENT | XML_PARSE_NO_XXE,
      });
      return new XsdValidator(libxml, documents, source, libxml.XsdValidator.fromDoc(source));
    } catch (error) {
      source?.dispose();
      throw error instanceof libxml.XmlLibError
        ? new Error(describeFailure(error, documents, files))
        : error;
    } finally {
      compiling = new Map();
    }
  }

  /** The XML must have passed our own checks, so that it is UTF-8 and within the limits. */
  validate(xml: string | Buffer): Violation[] {
    const { XmlDocument, XmlLibError, ParseOption } = this.libxml;
    const bytes = withoutDoctype(typeof xml === 'string' ? Buffer.from(xml) : xml);
    // libxml2 takes no blank before the declaration.
    const start = bytes.indexOf('<');
    const linesBefore = positionAt(bytes, start).line - 1;
    const option =
      ParseOption.XML_PARSE_NO_XXE |
      ParseOption.XML_PARSE_IGNORE_ENC |
      ParseOption.XML_PARSE_BIG_LINES |
      ParseOption.XML_PARSE_HUGE;
    let document: Libxml.XmlDocument | undefined;
    let violations: Violation[];
    try {
      document = XmlDocument.fromBuffer(bytes.subarray(start), { option, encoding: 'utf-8' });
      violations = this.libxml.collect(this.validator, document);
    } catch (error) {
      if (!(error instanceof XmlLibError)) throw error;
      const [{ message, line } = { message: error.message, line: 1 }] = error.details;
      violations = [{ message, line }];
    } finally {
      document?.dispose();
    }
    return violations.map((each) => ({
      ...each,
      message: oneLine(each.message),
      line: each.line + linesBefore,
    }));
  }

  dispose(): void {
    this.validator.dispose();
    this.source.dispose();
  }
}

function describeFailure(
  error: Libxml.XmlLibError,
  documents: readonly SchemaDocument[],
  files: [string, string][],
): string {
  const lines = error.details.map(({ file, line, message }) => {
    const index = files.findIndex(([name]) => file?.endsWith(`/${name}`));
    const { label, source } = documents[Math.max(index, 0)];
    // Flattening drops the blank lines that a schema starts with, as one from a WSDL does.
    const linesBefore = positionAt(source, source.indexOf('<')).line - 1;
    return `${label}:${line + linesBefore}: ${oneLine(message)}`;
  });
  return lines.join('\n') || `${documents[0].label}: ${error.message}`;
}

function oneLine(message: string): string {
  return message
    .trim()
    .slice(0, 1000)
    .replace(/\p{Cc}+/gu, ' ');
}
