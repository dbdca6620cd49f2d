import type * as Libxml from 'libxml2-wasm' with { 'resolution-mode': 'import' };
import type * as Bindings from 'libxml2-wasm/lib/libxml2.mjs' with { 'resolution-mode': 'import' };

export interface Violation {
  readonly message: string;
  readonly line: number;
  readonly path?: string;
}

export type Collect = (validator: Libxml.XsdValidator, document: Libxml.XmlDocument) => Violation[];

type Untyped = {
  addFunction(callback: (data: number, error: number) => void, signature: string): number;
};

const MAX_VIOLATIONS = 100;

/**
 * libxml2-wasm's own `validate` works out a path for every violation, which takes quadratic time:
 * minutes for a megabyte of invalid siblings. This calls libxml2 as that does, but only counts the
 * violations after the first hundred.
 */
export async function createCollector(): Promise<Collect> {
  const bindings = (await import('libxml2-wasm/lib/libxml2.mjs')) as typeof Bindings & Untyped;
  const { XmlErrorStruct: struct } = bindings;
  let found: Violation[] = [];
  let count = 0;
  const callback = bindings.addFunction((_, error) => {
    if (count++ > MAX_VIOLATIONS) return;
    const path = bindings.xmlGetNodePath(struct.node(error)) ?? undefined;
    found.push({ message: oneLine(struct.message(error)), line: struct.line(error), path });
  }, 'vii');
  const pointerOf = (object: object): number => Reflect.get(object, '_ptr') as number;

  return (validator, document) => {
    [found, count] = [[], 0];
    const context = bindings.xmlSchemaNewValidCtxt(pointerOf(validator));
    bindings.xmlSchemaSetValidStructuredErrors(context, callback, 0);
    const result = bindings.xmlSchemaValidateDoc(context, pointerOf(document));
    bindings.xmlSchemaFreeValidCtxt(context);
    if (result === 0) return [];
    if (found.length === 0) throw new Error(`libxml2 could not validate the document (${result}).`);
    const next = found.at(MAX_VIOLATIONS);
    return next
      ? found.with(-1, { ...next, message: `And ${count - MAX_VIOLATIONS} more from here on.` })
      : found;
  };
}

export function oneLine(message: string): string {
  return message
    .trim()
    .slice(0, 1000)
    .replace(/\p{Cc}+/gu, ' ');
}
