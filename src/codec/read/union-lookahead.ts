// To choose among a union's members of one name, the reader looks ahead. It keeps only what some
// member declares, so an outline is as small as the schema, whatever the element holds.
import { XSI_NAMESPACE } from '../../shape/names.js';
import type { Scalar } from '../../shape/nodes.js';
import { isNil } from './attributes.js';
import { isKept } from './prefixed-values.js';
import type { Reading } from './document-state.js';
import type { NameComparison } from './name-comparison.js';
import { readPlanOf, type ReadPlan } from './read-plan.js';
import { INVALID, isBlank, isSpelledAs, scalarValue, trim } from './scalar-value.js';

/** All that the members declare at one place. */
export class Probe {
  private static count = 0;
  readonly id = Probe.count++;
  readonly keepsAttributes: boolean;
  /** The different types that a text here is tried as, without their enumerations. */
  private readonly types: Scalar[];
  private readonly enumerated = new Map<unknown, number>();
  private parts: Record<'attributes' | 'elements', Map<string, Probe>> | undefined;

  constructor(
    readonly plans: readonly ReadPlan[],
    scalars: readonly Scalar[],
    private readonly depth: number,
    private readonly comparison: NameComparison,
  ) {
    const types = new Map<string, Scalar>();
    for (const { type, format, members, booleans, dateFormat, enum: values = [] } of scalars) {
      const bare: Scalar = { type, format, members, booleans, dateFormat };
      types.set(JSON.stringify(bare), bare);
      for (const value of values.map((each) => this.keyOf(each)))
        if (!this.enumerated.has(value)) this.enumerated.set(value, this.enumerated.size);
    }
    this.types = [...types.values()];
    this.keepsAttributes = plans.some(({ anyAttributes }) => anyAttributes !== undefined);
  }

  static of(plans: readonly ReadPlan[], depth: number, comparison: NameComparison): Probe {
    return new Probe(
      [...new Set(plans)],
      plans.flatMap(({ scalar }) => scalar ?? []),
      depth,
      comparison,
    );
  }

  part(kind: 'attributes' | 'elements', local: string): Probe | undefined {
    this.parts ??= { attributes: this.attributes(), elements: this.elements() };
    return this.parts[kind].get(this.comparison.key(local));
  }

  /** Two texts with the same mark fit every member equally well. */
  mark(text: string): string {
    let mark = isBlank(text) ? 'b' : '';
    for (const type of this.types) {
      const value = scalarValue(type, text);
      mark += `${spellingFit(type, value, text)},${this.enumerated.get(this.keyOf(value)) ?? ''};`;
    }
    return this.enumerated.size > 0
      ? `${mark}${this.enumerated.get(this.keyOf(trim(text))) ?? ''}`
      : mark;
  }

  private keyOf(value: unknown): unknown {
    return typeof value === 'string' ? this.comparison.key(value) : value;
  }

  private attributes(): Map<string, Probe> {
    const leaves = this.plans.flatMap(({ layout }) => layout.attributes);
    return byLocal(
      leaves,
      this.comparison,
      (same) =>
        new Probe(
          [],
          same.map(({ node }) => node.scalar),
          0,
          this.comparison,
        ),
    );
  }

  private elements(): Map<string, Probe> {
    const leaves = this.plans.flatMap(({ layout }) => layout.elements);
    return byLocal(leaves, this.comparison, (same) => {
      const followed = same.filter((leaf) => this.depth > 0 && isFollowed(leaf));
      return Probe.of(
        followed.map(({ node }) => readPlanOf(node.content, this.comparison)),
        this.depth - 1,
        this.comparison,
      );
    });
  }
}

/** Following a union inside a union would multiply the work at every level. */
export function isFollowed({ path, node }: ReadPlan['layout']['elements'][number]): boolean {
  return path.at(-1)?.kind !== 'member' && node.content.kind !== 'any';
}

/** How well a text fits as the value that it converts to. */
export function spellingFit(scalar: Scalar, value: unknown, text: string): number {
  if (value === INVALID || value === undefined) return -100;
  if (isSpelledAs(scalar, value, text)) return 1.5;
  if (typeof value === 'string') return 1;
  return (value as number | boolean).toString() === text ? 1.25 : 0.75;
}

function byLocal<L extends { node: { name: { local: string } } }>(
  leaves: readonly L[],
  comparison: NameComparison,
  make: (same: L[]) => Probe,
): Map<string, Probe> {
  const groups = new Map<string, L[]>();
  for (const leaf of leaves) {
    const local = comparison.key(leaf.node.name.local);
    if (groups.get(local)?.push(leaf) === undefined) groups.set(local, [leaf]);
  }
  return new Map([...groups].map(([local, same]) => [local, make(same)]));
}

/** An element or an attribute, as far as the members declare it. Of each name it has the first. */
export class Outline {
  text = '';
  isNil = false;
  hasChildren = false;
  /** Whether it has an attribute in no namespace, or another that a member would keep. */
  hasAttributes = false;
  readonly parts: Outline[] = [];

  constructor(readonly probe: Probe) {}

  /** Goes past the scanner's current element. */
  static read(reading: Reading, probe: Probe): Outline {
    const { scanner } = reading;
    const outline = new Outline(probe);
    if (probe.plans.length === 0) return (leap(reading), outline);
    for (let index = 0; index < scanner.attributeCount; index++) {
      const attribute = scanner.attributes[index];
      const part = probe.part('attributes', attribute.name.local);
      outline.hasAttributes ||=
        attribute.namespace === '' || (probe.keepsAttributes && isKept(attribute));
      if (part && !outline.find(part))
        outline.parts.push(Object.assign(new Outline(part), { text: attribute.value }));
    }
    outline.isNil = isNil(scanner.attribute('nil', XSI_NAMESPACE));
    for (;;) {
      const isChild = scanner.next();
      if (scanner.textEnd > scanner.textStart) outline.text += scanner.text();
      if (!isChild) return outline;
      outline.hasChildren = true;
      const part = probe.part('elements', scanner.name.local);
      if (part && !outline.find(part)) outline.parts.push(Outline.read(reading, part));
      else leap(reading);
    }
  }

  find(probe: Probe | undefined): Outline | undefined {
    for (const part of this.parts) if (part.probe === probe) return part;
    return undefined;
  }

  /** The same for any two outlines that fit every member equally well. */
  get signature(): string {
    const flags =
      Number(this.isNil) + 2 * Number(this.hasChildren) + 4 * Number(this.hasAttributes);
    let signature = `${this.probe.id}:${flags}${this.probe.mark(this.text)}(`;
    for (const part of this.parts) signature += part.signature;
    return `${signature})`;
  }
}

/** Skips the current element. It remembers each end, or nested unions would scan the same bytes at every level. */
export function leap(reading: Reading): void {
  const { scanner } = reading;
  const ends = (reading.ends ??= new Int32Array(Math.ceil(scanner.bytes.length / 3)));
  const slot = (): number => Math.floor(scanner.tagStart / 3);
  if (ends[slot()] > 0) return scanner.leave(ends[slot()]);
  for (const open = [slot()]; open.length > 0;) {
    if (scanner.next()) open.push(slot());
    else ends[open.pop() as number] = scanner.at;
  }
}
