// recheck, which shares no code with the importer, judges each RegExp in generated code.
import { join } from 'node:path';
import { check, type Parameters } from 'recheck';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_TYPES } from '../../src/import/types/built-in-types.js';
import { importXsd } from '../../src/import/import-xsd.js';
import { HELPERS } from '../../src/import/validators/helpers.js';
import { facet, importType, restricted } from '../support/imported-type.js';
import { DATA, HAS_DATA, WITHOUT_CLASSES } from './data.js';
import { filesIn } from './xmllint.js';

/** The fuzzer counts steps and not seconds, so that a busy machine gets the same answer. */
const BY_STEPS: Parameters = {
  randomSeed: 1,
  timeout: null,
  seedingTimeout: null,
  incubationTimeout: null,
  attackTimeout: null,
};

/** Generated code makes no RegExp from a string, so the literals are all that it has. */
function regExpsIn(...sources: string[]): string[] {
  const found = new Set<string>();
  const visit = (node: ts.Node): void => {
    if (ts.isRegularExpressionLiteral(node)) found.add(node.text);
    if (ts.isCallExpression(node) || ts.isNewExpression(node))
      expect(node.expression.getText()).not.toMatch(/\bRegExp$/);
    ts.forEachChild(node, visit);
  };
  for (const source of sources)
    visit(ts.createSourceFile('dtos.ts', source, ts.ScriptTarget.Latest, true));
  return [...found];
}

/** Those that recheck does not find safe, which includes any that it cannot decide. */
async function unsafeAmong(literals: readonly string[], label: string): Promise<string[]> {
  const unsafe: string[] = [];
  let fuzzed = 0;
  for (const literal of literals) {
    const end = literal.lastIndexOf('/');
    const result = await check(literal.slice(1, end), literal.slice(end + 1), BY_STEPS);
    if (result.checker === 'fuzz') fuzzed++;
    if (result.status === 'vulnerable') unsafe.push(`${literal}: ${result.complexity.summary}`);
    if (result.status === 'unknown') unsafe.push(`${literal}: ${result.error.kind}`);
  }
  console.log(
    `${label}: ${literals.length} RegExps, ${fuzzed} by fuzzing, ${unsafe.length} unsafe`,
  );
  return unsafe;
}

describe('RegExps in generated code', () => {
  it('are reported if they backtrack', async () => {
    const source = String.raw`
      class R { @Matches(/^([A-Za-z]+ ?)*$/u) a; @Must('', fits(/^0*\d*$/u)) b; @Matches(/^a+$/) c }
      const digits = /^(?=0*(?:\d{0,3}|(?=.*\.)[\d.]{1,4}0*)$)/u;
      function helper(text) { return text.replace(/0+$/, ''); }`;
    expect(await unsafeAmong(regExpsIn(source), 'Known faults')).toEqual([
      expect.stringMatching(/A-Za-z.*exponential/),
      expect.stringMatching(/0\*.*polynomial/),
      expect.stringMatching(/polynomial \(fuzz\)/),
      expect.stringMatching(/0\+.*polynomial/),
    ]);
  });

  it('are safe in every helper', async () => {
    const literals = regExpsIn(...Object.values(HELPERS).map((text) => text.replaceAll('#', '')));
    expect(literals).toContain('/^[+-]?0*/');
    expect(await unsafeAmong(literals, 'Helpers')).toEqual([]);
  });

  it('are safe for each built-in type, digits and patterns that invite backtracking', async () => {
    const types = [
      ...[...BUILT_IN_TYPES.keys()].map((name) => restricted(name)),
      restricted('double', facet('pattern', '.+')),
      restricted('decimal', facet('totalDigits', 18), facet('fractionDigits', 2)),
      ...['[\\W_]+', '[\\S\\w ]*', '([A-Za-z]+ ?)*', '.*a.*a.*'].map((pattern) =>
        restricted('string', facet('pattern', pattern)),
      ),
    ];
    const literals = regExpsIn(...types.map((type) => importType(type).source));
    expect(literals).toContain('/[A-Za-z]/u');
    expect(await unsafeAmong(literals, 'Built-in types')).toEqual([]);
  });

  it.skipIf(!HAS_DATA)('are safe for the real standards', async () => {
    const sources = filesIn(DATA, /\.(xsd|wsdl)$/)
      .filter((path) => !WITHOUT_CLASSES.test(path))
      .map((path) => importXsd(join(DATA, path), { validators: true }).source);
    const literals = regExpsIn(...sources);
    expect(literals).not.toEqual([]);
    expect(await unsafeAmong(literals, `${sources.length} schemas`)).toEqual([]);
  });
});
