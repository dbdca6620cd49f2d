// libxml2-wasm breaks in most bundles: its top-level await cannot be written as CommonJS, never ends
// in an ES module that esbuild made, and webpack cannot follow its import of node:module. So Node
// must load it. We rely on bundlers leaving an `import()` alone if its name is in a variable, and
// test/install/deploying.spec.ts checks that. The variables are constants, which tools that only
// list the files to deploy can still follow.
import type * as Libxml from 'libxml2-wasm' with { 'resolution-mode': 'import' };

const PACKAGE = 'libxml2-wasm';
const INNER_MODULE = 'libxml2-wasm/lib/libxml2.mjs';

/** @throws an error that says why the package did not load, and what to do. */
export async function importLibxml(): Promise<typeof Libxml> {
  try {
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ PACKAGE)) as typeof Libxml;
  } catch (cause) {
    const error = cause as NodeJS.ErrnoException;
    throw new Error(`${adviceFor(error)} (${error.message})`, { cause });
  }
}

export function importInnerModule(): Promise<unknown> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ INNER_MODULE);
}

function adviceFor({ code = '', message }: NodeJS.ErrnoException): string {
  // Node gives this code. Some versions of Jest throw first, with an error that has none.
  if (code.startsWith('ERR_VM_DYNAMIC_IMPORT') || /experimental-vm-modules|VM API/.test(message))
    return 'libxml2-wasm is an ES module, which Jest loads only with a flag. Run Jest with NODE_OPTIONS=--experimental-vm-modules.';
  if (code.endsWith('MODULE_NOT_FOUND'))
    return 'it needs the package libxml2-wasm, which was not found. Run "npm install libxml2-wasm". A bundle does not contain that package, so deploy node_modules/libxml2-wasm beside the bundle.';
  return 'the package libxml2-wasm failed to load. It is an ES module with WebAssembly, so check that your build leaves import() as it is, and that Node may run WebAssembly.';
}
