import type { XsdNode } from '../../xsd/components/xsd-node.js';
import { lengthsOf } from '../types/simple-types.js';
import { elementsIn, nodesIn, Failure, type ExampleNode } from './example-node.js';
import { select } from './xpath.js';
import { accepts, valueOf } from './values.js';

/** The fields of one element that a key selects. */
type Row = readonly ExampleNode[];

interface KeyTable {
  readonly owner: ExampleNode;
  readonly key: XsdNode;
  readonly rows: readonly Row[];
}

const textOf = (row: Row): string => JSON.stringify(row.map(({ text }) => text));

/**
 * Changes values until IDs and keys are unique and every reference has a target. Returns a failure
 * if it cannot.
 */
export function satisfyKeys(root: ExampleNode): Failure | undefined {
  const tables: KeyTable[] = [];
  for (const owner of elementsIn(root)) {
    for (const key of owner.declaration.children('key', 'unique', 'keyref')) {
      const rows = rowsOf(owner, key);
      if (rows instanceof Failure) return rows;
      tables.push({ owner, key, rows });
    }
  }
  const nodes = nodesIn(root);
  const ids = nodes.filter(({ textType }) => textType?.builtIn === 'ID');
  const keys = tables.filter(({ key }) => key.kind !== 'keyref').map(({ rows }) => rows);
  const distinct = [ids.map((id) => [id]), ...keys];
  const references = [
    ...nodes.flatMap((node) => idReference(node, ids)),
    ...tables.flatMap((table) => keyReferences(table, tables)),
  ];

  // A value may be in several keys, so a change for one can upset another.
  let unsettled: ExampleNode | undefined;
  for (let round = 0; round < 5; round++) {
    const before = nodes.map(({ text }) => text);
    const stuck = distinct.map(makeDistinct).find(Boolean);
    if (stuck) return tooFew(stuck);
    const dangling = references.find((reference) => !reference.follow())?.node;
    if (dangling)
      return new Failure(dangling.use, `"${dangling.name.local}" has nothing to refer to`);
    if (distinct.every((rows) => new Set(rows.map(textOf)).size === rows.length)) {
      unsettled = nodes.find(({ text }, at) => text !== before[at]);
      if (!unsettled) return undefined;
    } else unsettled = references[0].node;
  }
  return unsettled && tooFew(unsettled);
}

function tooFew({ use, name }: ExampleNode): Failure {
  return new Failure(use, `too few different values were found for "${name.local}"`);
}

function rowsOf(owner: ExampleNode, key: XsdNode): Row[] | Failure {
  const rows: Row[] = [];
  for (const element of key.children('selector').flatMap((path) => select(owner, path))) {
    const fields = key.children('field').map((path) => select(element, path));
    const isWhole = fields.every((found) => found.length === 1 && found[0].text !== undefined);
    if (isWhole) rows.push(fields.flat());
    else if (key.kind === 'key' || fields.some(({ length }) => length > 1))
      return new Failure(
        element.use,
        `"${element.name.local}" lacks one value for each field of "${key.name.local}"`,
      );
  }
  return rows;
}

/** Makes the rows differ. Returns a field of the first one that cannot. */
function makeDistinct(rows: readonly Row[]): ExampleNode | undefined {
  const seen = new Set<string>();
  for (const [index, row] of rows.entries()) {
    const vary = (field: ExampleNode): boolean => {
      const isFree = (text: string): boolean =>
        !seen.has(textOf(row.map((each) => (each === field ? { ...each, text } : each))));
      for (const offset of [0, 1, 2, rows.length]) {
        const text = field.textType && valueOf(field.textType, index + offset, isFree);
        if (text === undefined) continue;
        field.text = text;
        return true;
      }
      return false;
    };
    if (seen.has(textOf(row)) && !row.some(vary)) return row[0];
    seen.add(textOf(row));
  }
  return undefined;
}

interface Reference {
  readonly node: ExampleNode;
  /** Copies the value of a target. Returns whether there is one. */
  follow(): boolean;
}

function idReference(node: ExampleNode, ids: readonly ExampleNode[]): Reference[] {
  const { textType } = node;
  if (!textType || (textType.item ?? textType).builtIn !== 'IDREF') return [];
  const count = textType.item ? Math.max(1, lengthsOf(textType).min) : 1;
  const follow = (): boolean => {
    const texts = ids.map(({ text }) => Array(count).fill(text).join(' '));
    if (!texts.includes(node.text ?? '')) node.text = texts.find((text) => accepts(textType, text));
    return node.text !== undefined;
  };
  return [{ node, follow }];
}

function keyReferences({ owner, key, rows }: KeyTable, tables: readonly KeyTable[]): Reference[] {
  if (key.kind !== 'keyref') return [];
  const { local, namespace } = key.resolve(key.get('refer') ?? '');
  const scope = new Set(elementsIn(owner));
  const targets = tables
    .filter((table) => table.key.name.local === local && table.key.origin.namespace === namespace)
    .flatMap((table) => (scope.has(table.owner) ? table.rows : []));
  return rows.map((row, index) => {
    const fits = (target: Row): boolean =>
      row.every(({ textType, text }, at) => {
        const wanted = target.at(at)?.text;
        return wanted === text || (textType && wanted !== undefined && accepts(textType, wanted));
      });
    // Each row starts at another target, in case the references must be unique too.
    const follow = (): boolean => {
      const target = [...targets.slice(index), ...targets].find(fits);
      if (target) row.forEach((field, at) => (field.text = target[at].text));
      return (
        target !== undefined || row.every((field, at) => copyToKey(field, targets.at(0)?.at(at)))
      );
    };
    return { node: row[0], follow };
  });
}

/** If the reference's type does not allow the key's value, the key takes the reference's value. */
function copyToKey({ text = '' }: ExampleNode, target: ExampleNode | undefined): boolean {
  if (!target?.textType || !accepts(target.textType, text)) return false;
  target.text = text;
  return true;
}
