import {
  identityOf,
  isGroup,
  sequenceOf,
  termsOf,
  type Group,
  type Particle,
  type Term,
} from '../../xsd/components/particles.js';

export function hasRepeatedNames(particle: Particle): boolean {
  const identities = termsOf(particle).map(identityOf);
  return new Set(identities).size < identities.length;
}

/** Any of the terms, in any order and any number. */
export function anyOrder(terms: readonly Term[]): Group {
  const distinct = new Map(terms.map((term) => [identityOf(term), { ...term, min: 1, max: 1 }]));
  return { kind: 'choice', min: 0, max: Infinity, children: [...distinct.values()] };
}

/**
 * A class has one property for a name, but a content model may use it in several places. This gives
 * a looser model with each name once, that keeps the order of every valid document: names that
 * can come both before and after each other share one ordered list.
 */
export function mergeRepeatedNames(model: Particle): Group {
  const terms = new Map(termsOf(model).map((term) => [identityOf(term), term]));
  const follows = new Map([...terms.keys()].map((identity) => [identity, new Set<string>()]));
  addOrder(model, follows);
  for (const later of follows.values()) {
    for (const identity of later)
      for (const further of follows.get(identity) ?? []) later.add(further);
  }
  const precedes = (a: string, b: string): boolean => follows.get(a)?.has(b) === true;

  const parts: Particle[] = [];
  const labels = new Map<string, string>();
  for (let left = [...terms.keys()]; left.length > 0;) {
    const next = left.find((a) => left.every((b) => !precedes(b, a) || precedes(a, b))) as string;
    const interleaved = left.filter(
      (other) => other === next || (precedes(other, next) && precedes(next, other)),
    );
    left = left.filter((identity) => !interleaved.includes(identity));
    const members = interleaved.map((identity) => terms.get(identity) as Term);
    const [min, max] = [count(model, next, 'min'), count(model, next, 'max')];
    const excludes = (other: string): boolean =>
      other !== next && !precedes(other, next) && !precedes(next, other);
    const alternative = [...terms.keys()].find(excludes);
    if (alternative !== undefined)
      labels.set(next, labels.get(alternative) ?? `choice${parts.length + 1}`);
    parts.push(
      members.length > 1 ? anyOrder(members) : { ...members[0], min, max, label: labels.get(next) },
    );
  }
  return sequenceOf(parts);
}

function addOrder(particle: Particle, follows: Map<string, Set<string>>): void {
  if (!isGroup(particle)) return;
  const parts = particle.children.map((child) => termsOf(child).map(identityOf));
  parts.forEach((earlier, at) => {
    const later =
      particle.max > 1 ? parts : particle.kind === 'sequence' ? parts.slice(at + 1) : [];
    for (const identity of earlier)
      for (const other of later.flat()) follows.get(identity)?.add(other);
  });
  for (const child of particle.children) addOrder(child, follows);
}

/** The fewest or the most times that a name can occur. */
function count(particle: Particle, identity: string, end: 'min' | 'max'): number {
  if (!isGroup(particle)) return identityOf(particle) === identity ? particle[end] : 0;
  const counts = particle.children.map((child) => count(child, identity, end));
  const once =
    particle.kind === 'choice' ? Math[end](...counts) : counts.reduce((a, b) => a + b, 0);
  return once && once * particle[end];
}
