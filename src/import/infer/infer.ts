import { basename } from 'node:path';
import { XmlReadError } from '../../codec/errors.js';
import { checkDocument } from '../../codec/scan/check.js';
import { positionAt } from '../../codec/scan/position.js';
import { NO_LIMITS } from '../../codec/scan/scanner.js';
import type { ReadLimits } from '../../options/limits.js';
import type { Doctype } from '../../shape/schema.js';
import type { XmlFile } from '../../xsd/load/xml-file.js';
import type { SchemaDocument } from '../../xsd/schema-set.js';
import type { Origin } from '../classes/dto.js';
import { doctypesOf } from './doctype.js';
import { Prefixes } from './prefixes.js';
import { InferredSchema } from './schema.js';

/** The printer follows nested classes on the call stack. */
const HARD_LIMITS: ReadLimits = { ...NO_LIMITS, depth: 1000 };
const NAMED_FILES = 3;
const DRAFT = `// This is a first draft, which knows only what the samples show. Check which properties are
// optional, which are lists, and which numbers are really codes. To correct it, give the command
// more samples. If you edit it by hand instead, do not run the command again.`;

/** A schema that fits the samples, and what they show that a schema cannot say. */
export interface Inference {
  readonly document: SchemaDocument;
  readonly header: string;
  readonly prefixes: Prefixes;
  /** By the name of a type. */
  readonly origins: ReadonlyMap<string, Origin>;
  /** By the expanded name of a root element. */
  readonly doctypes: ReadonlyMap<string, Doctype>;
  readonly notes: readonly string[];
}

/** @throws with file and line, if no route could read a sample. */
export function infer(samples: readonly XmlFile[]): Inference {
  const notes = new Map<string, string>();
  const note = ({ label, source }: XmlFile, offset: number, text: string): void => {
    const id = `${label} ${text}`;
    if (!notes.has(id)) notes.set(id, `${label}:${positionAt(source, offset).line}: ${text}.`);
  };
  const prefixes = new Prefixes();
  for (const sample of samples) {
    const excess = refusalOf(sample);
    const fault = excess && refusalOf(sample, HARD_LIMITS);
    if (fault) throw new Error(fault);
    if (excess) notes.set(excess, `${excess}. Raise "limits" to read this sample.`);
    prefixes.add(sample.root, ({ tag }, text) => note(sample, tag.start, text));
  }
  const doctypes = doctypesOf(samples, note);

  const [namespace = ''] = prefixes.unprefixed;
  const schema = new InferredSchema(samples.map((sample) => sample.root));
  const root = schema.tree(namespace, prefixes.scope);
  return {
    document: {
      label: samples[0].label,
      source: Buffer.alloc(0),
      root,
      links: new Map(),
      isGiven: true,
    },
    header: `// Inferred by "nestjs-xml import" from ${namesOf(samples)}.\n${DRAFT}`,
    prefixes,
    origins: schema.origins,
    doctypes,
    notes: [...notes.values()],
  };
}

function refusalOf({ label, original }: XmlFile, limits?: ReadLimits): string | undefined {
  try {
    checkDocument(original, limits);
    return undefined;
  } catch (error) {
    if (error instanceof XmlReadError) return `${label}:${error.line}: ${error.message}`;
    throw error;
  }
}

function namesOf(samples: readonly XmlFile[]): string {
  const names = samples
    .slice(0, NAMED_FILES)
    .map(({ label }) => basename(label).replace(/[^\w.-]/g, '_'));
  const more = samples.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
