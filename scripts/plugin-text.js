// Prints the text that Nest sends to the browser for swaggerUiPlugin: src/page/plugin.ts and all that
// it imports, as one function.
import assert from 'node:assert/strict';
import { fileURLToPath, URL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build } from 'rolldown';
import { minifySync } from 'rolldown/utils';

const { output } = await build({
  input: fileURLToPath(new URL('../src/page/plugin.ts', import.meta.url)),
  platform: 'browser',
  write: false,
  // A module that only Node has is an import that cannot be resolved, which is only a warning.
  onLog: (level, log) => assert.notEqual(level, 'warn', log.message),
  output: { format: 'iife', name: 'page', strict: true, minify: true },
});
const plain = `function swaggerUiPlugin() {\n${output[0].code}\nreturn page.createPlugin();\n}`;

// @nestjs/swagger 11 inserts the text with `replace`, to which $$, $&, $` and $' are patterns.
const text = plain.replace(/\$(?=[$&`'])/g, '\\u0024');
assert.equal(
  minifySync('text.js', text).code,
  minifySync('plain.js', plain).code,
  'A dollar sign stands where an escape changes its meaning, as in a regular expression.',
);
// This throws if a module needs a global of Node, such as Buffer, as it loads.
runInNewContext(`(${text})()`);
process.stdout.write(text);
