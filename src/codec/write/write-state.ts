import type { WriteOptions } from '../../options/write.js';
import { XSI_NAMESPACE } from '../../shape/names.js';
import type { Prefixes } from '../../shape/nodes.js';
import type { Charset } from './charset.js';
import { charsetProblem } from './fit-charset.js';
import type { Lookalikes } from './lookalikes.js';
import { Output, VERBATIM } from './output.js';
import { Tag, type Tags } from './tag.js';
import { WriteFailure } from './write-failure.js';

export interface WriterOptions extends WriteOptions {
  /**
   * Writes a key as an attribute's value if the charset lacks its characters, instead of failing.
   */
  movesKeys?: boolean;
  /**
   * For XML that will be read again: nothing is rounded, and an undeclared property is refused if
   * it would be read as part of another.
   */
  isReadBack?: boolean;
}

/** Writes one value that has been through `jsonValue`. A map passes `tags` to name its entry. */
export type Emit = (out: WriteState, value: unknown, tags?: TagsFor) => void;
export type TagsFor = (own: Tags, tagsNamed: (name: string) => Tags) => Tags;

/**
 * Empty lists that stand for streams. The writer puts a zero byte in the position of each, where
 * the document is then split. XML never has that byte.
 */
export interface Placeholders {
  readonly lists: ReadonlySet<readonly unknown[]>;
  readonly found: {
    list: readonly unknown[];
    item: (out: WriteState, value: unknown, index: number) => void;
    indent: number;
    pretty: boolean;
  }[];
}

/**
 * Called for a value that does not match its declared type, which is then written as JSON has it.
 */
export type OnTypeMismatch = (where: string, failure: () => Error) => void;

/**
 * Called with the `constructor` of a value and the name of the schema that it is written as.
 * Returns true if it need not be called again for that class and schema.
 */
export type OnInstance = (type: unknown, typeName: string) => boolean;

/** Callbacks for what a write can go on with, but an app may want to be warned of. */
export interface WriteListeners {
  /** Without this listener, a value that does not match its declared type is an error. */
  readonly onTypeMismatch?: OnTypeMismatch;
  /** Called for a decimal that is written with more than its `fractionDigits`. */
  readonly onExtraDecimals?: (where: string, digits: number) => void;
  readonly onInstance?: OnInstance;
}

export const XSI_DECLARATION = ` xmlns:xsi="${XSI_NAMESPACE}"`;
const NIL = new Tag(' xsi:nil="true"');
const CYCLE_CHECK_INTERVAL = 64;
const MAX_DEPTH = 1024;

/** The state of one write. */
export class WriteState extends Output {
  pretty: boolean;
  readonly selfClosing: boolean;
  indent = 0;
  /** Where `xsi` is declared: on the root already, on the root if needed, or on each nil element. */
  xsi: 'declared' | 'unused' | 'needed' | 'local' = 'unused';
  /** Where the root's name and declarations end. */
  rootEnd = -1;
  placeholders: Placeholders | undefined = undefined;
  /** Write even the properties that a closed object would drop, so that a validator sees them. */
  keepsUndeclared = false;
  /** Whether an attribute of the current start tag had a value that does not match its type. */
  hasMismatchedAttribute = false;
  /** Set inside a union's member that a reader could take for another. */
  lookalikes: Lookalikes | undefined = undefined;
  private readonly ancestors: object[] = [];
  private depth = 0;

  constructor(
    readonly options: WriterOptions,
    private readonly charset: Charset | undefined,
    readonly listeners: WriteListeners,
    readonly prefixes: Prefixes,
  ) {
    super(options.invalidCharacters === 'throw');
    this.pretty = options.pretty === true;
    this.selfClosing = options.selfClosing !== false;
  }

  /** Whether the charset lets a key be an element's name. */
  canName(key: string): boolean {
    const problem = this.charset && charsetProblem(this.charset, 'the name', key);
    if (problem && !this.options.movesKeys) throw new WriteFailure('not-in-charset', problem);
    return !problem;
  }

  newLine(): void {
    if (this.rootEnd >= 0) this.text(`\n${'  '.repeat(this.indent)}`, VERBATIM);
  }

  nil(): void {
    if (this.xsi === 'local') this.text(XSI_DECLARATION, VERBATIM);
    else if (this.xsi === 'unused') this.xsi = 'needed';
    this.tag(NIL);
  }

  /** Steps into an object or list. Cycles are looked for only at depths that real data seldom has. */
  enter(container: object): void {
    this.ancestors[this.depth++] = container;
    if (this.depth % CYCLE_CHECK_INTERVAL === 0) this.checkDepth();
  }

  leave(): void {
    this.depth--;
  }

  private checkDepth(): void {
    const seen = new Set<object>();
    for (const ancestor of this.ancestors.slice(0, this.depth)) {
      if (seen.has(ancestor))
        throw new WriteFailure(
          'cycle',
          'the value contains itself. Remove the circular reference.',
          seen.size,
        );
      seen.add(ancestor);
    }
    if (this.depth >= MAX_DEPTH)
      throw new WriteFailure('too-deep', `the value is nested more than ${MAX_DEPTH} deep.`, 8);
  }
}
