// libxml2-wasm's own `validate` cannot be stopped, and works out a path for every violation: minutes
// for a megabyte of invalid siblings. We call libxml2 as that does, and rely on this:
// - the inner module lib/libxml2.mjs exports the C functions, and an object's `_ptr` is its address;
// - the validator walks the live tree, and an error's node is the one it is at or an ancestor of that,
//   so the nodes that follow can be taken away from under it.
import type * as Libxml from 'libxml2-wasm' with { 'resolution-mode': 'import' };
import type * as Inner from 'libxml2-wasm/lib/libxml2.mjs' with { 'resolution-mode': 'import' };
import { importInnerModule } from './import.js';
import { ELEMENT_NODE, NamedPaths } from './named-path.js';

export interface Violation {
  readonly message: string;
  readonly line: number;
  readonly path?: string;
}

export type Collect = (validator: Libxml.XsdValidator, document: Libxml.XmlDocument) => Violation[];

type Bindings = typeof Inner & {
  addFunction(callback: (data: number, error: number) => void, signature: string): number;
};

const MAX_VIOLATIONS = 100;
/** libxml2 lists an enumeration in quadratic time, so a longer message counts as several. */
const LONG_MESSAGE = 4000;

/** @throws if this version of libxml2-wasm does not work as we rely on. */
export async function createCollector(libxml: typeof Libxml): Promise<Collect> {
  try {
    const collect = collector((await importInnerModule()) as Bindings);
    probe(libxml, collect);
    return collect;
  } catch (cause) {
    throw new Error(
      `this version of libxml2-wasm does not work with nestjs-xml. Install a version that the peerDependencies of nestjs-xml allow. (${(cause as Error).message})`,
      { cause },
    );
  }
}

function collector(bindings: Bindings): Collect {
  const { XmlErrorStruct: errors, XmlTreeCommonStruct: nodes } = bindings;
  let found: Violation[] = [];
  let spent = 0;
  /** The first violation that is not listed, and how many such have been seen. */
  let next: Violation | undefined;
  let unlisted = 0;
  const unlinked: number[] = [];

  const unlinkAllAfter = (node: number): void => {
    for (; node !== 0; node = nodes.parent(node)) {
      if (nodes.type(node) !== ELEMENT_NODE) continue;
      for (let sibling = nodes.next(node); sibling !== 0; sibling = nodes.next(node)) {
        bindings.xmlUnlinkNode(sibling);
        unlinked.push(sibling);
      }
    }
  };

  let cutAt = 0;
  let paths: NamedPaths | undefined;
  const callback = bindings.addFunction((_, error) => {
    const node = errors.node(error);
    if (next === undefined) {
      const message = errors.message(error);
      const path = (paths ??= new NamedPaths(bindings)).of(node);
      const violation = { message, line: errors.line(error), path };
      if (spent < MAX_VIOLATIONS) {
        spent += Math.max(1, (message.length / LONG_MESSAGE) ** 2);
        return void found.push(violation);
      }
      next = violation;
    }
    unlisted++;
    if (node !== cutAt) unlinkAllAfter((cutAt = node));
  }, 'vii');

  return (validator, document) => {
    [found, spent, next, unlisted, cutAt] = [[], 0, undefined, 0, 0];
    const context = bindings.xmlSchemaNewValidCtxt(pointerOf(validator));
    bindings.xmlSchemaSetValidStructuredErrors(context, callback, 0);
    const result = bindings.xmlSchemaValidateDoc(context, pointerOf(document));
    bindings.xmlSchemaFreeValidCtxt(context);
    paths = undefined;
    const isCut = unlinked.length > 0;
    for (const node of unlinked.splice(0)) bindings.xmlFreeNode(node);
    if (result === 0) return [];
    if (found.length === 0)
      throw new Error(
        `nestjs-xml: libxml2 failed with the code ${result} while it checked a document against its XSD, and gave no reason. Check the document and the XSD with xmllint --schema.`,
      );
    // What is found in a tree that was cut may not be true of the whole.
    const message = `And ${isCut ? '' : `${unlisted} `}more from here on.`;
    return next === undefined ? found : [...found, { ...(next as Violation), message }];
  };
}

function pointerOf(object: object): number {
  const pointer: unknown = Reflect.get(object, '_ptr');
  if (typeof pointer !== 'number') throw new Error('its objects have no _ptr');
  return pointer;
}

function probe({ XmlDocument, XsdValidator }: typeof Libxml, collect: Collect): void {
  const schema = XmlDocument.fromString(
    `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>
      <element name="n" type="int" maxOccurs="unbounded"/>
    </sequence></complexType></element></schema>`,
  );
  const validator = XsdValidator.fromDoc(schema);
  const document = XmlDocument.fromString(`<r>${'<n/>'.repeat(2 * MAX_VIOLATIONS)}</r>`);
  try {
    const last = collect(validator, document).at(-1);
    const kept = MAX_VIOLATIONS + 1;
    if (last?.path !== `/r/n[${kept}]` || document.find('/r/n').length !== kept)
      throw new Error('a trial validation did not stop where it should');
  } finally {
    for (const each of [document, validator, schema]) each.dispose();
  }
}
