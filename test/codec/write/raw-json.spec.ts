import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { transpileSource } from '../../support/builds.js';

it('writes JSON.rawJSON as JSON does', () => {
  const script = `import { createXmlCodec } from '${pathToFileURL(transpileSource())}/index.js';
    const raw = ['12345678901234567891', '1.50', '"a<b"', 'true', '7'].map(JSON.rawJSON);
    console.log(createXmlCodec({}, { declaration: false }).write({ a: raw }));`;
  // Node 20 has it only behind a flag.
  const flags = 'rawJSON' in JSON ? [] : ['--harmony-json-parse-with-source'];
  const output = execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script]);
  expect(String(output).trim()).toBe(
    '<response><a>12345678901234567891</a><a>1.50</a><a>a&lt;b</a><a>true</a><a>7</a></response>',
  );
});
