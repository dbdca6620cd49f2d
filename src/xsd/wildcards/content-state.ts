// Follows an element's children through its content model, to tell which of them a wildcard
// matched. libxml2 tells only whether a document is valid. Only valid documents come here.
import { expandedName } from '../../shape/names.js';
import { isGroup, termsOf, type Particle, type Term } from '../components/particles.js';
import type { QName } from '../components/xsd-node.js';

/** The particles from the whole model down to a term, and how often each has started. */
type ParticlePath = readonly { readonly particle: Particle; readonly count: number }[];

export interface Transition {
  /** Whether the child was surely checked by the model's own declaration of its name. */
  readonly isDeclared: boolean;
  readonly next: ContentState;
}

interface ContentModel {
  readonly root: Particle;
  readonly terms: readonly Term[];
  readonly wildcards: readonly Term[];
  readonly declared: ReadonlySet<string>;
  readonly states: Map<string, ContentState>;
}

export function wildcardAllows({ node }: Term, namespace: string): boolean {
  const target = node.origin.namespace;
  return (node.get('namespace') ?? '##any').split(/\s+/).some((token) => {
    if (token === '##any') return true;
    if (token === '##other') return namespace !== '' && namespace !== target;
    return (
      namespace === (token === '##local' ? '' : token === '##targetNamespace' ? target : token)
    );
  });
}

/** How far the children so far have got. The number of states depends only on the schema. */
export class ContentState {
  private readonly steps = new Map<string, Transition>();

  private constructor(
    private readonly model: ContentModel,
    private readonly positions: readonly ParticlePath[],
  ) {}

  /**
   * Gives `undefined` if no wildcard allows a declared name, because the name alone then tells
   * what matched a child.
   */
  static start(root: Particle): ContentState | undefined {
    const terms = termsOf(root);
    const wildcards = terms.filter(({ kind }) => kind === 'any');
    const names = terms.flatMap(({ kind, node }) => (kind === 'element' ? node.name : []));
    if (!wildcards.some((each) => names.some(({ namespace }) => wildcardAllows(each, namespace))))
      return undefined;
    const declared = new Set(names.map(expandedName));
    return new ContentState({ root, terms, wildcards, declared, states: new Map() }, [[]]);
  }

  step(name: QName): Transition {
    const { declared, wildcards } = this.model;
    const expanded = expandedName(name);
    // Names that the model does not declare differ only in which wildcards allow them.
    const id = declared.has(expanded)
      ? expanded
      : wildcards.map((each) => wildcardAllows(each, name.namespace)).join();
    let step = this.steps.get(id);
    if (!step) this.steps.set(id, (step = this.follow(name)));
    return step;
  }

  private follow(name: QName): Transition {
    const { root } = this.model;
    const takes = (term: Term): boolean =>
      term.kind === 'any'
        ? wildcardAllows(term, name.namespace)
        : expandedName(term.node.name) === expandedName(name);
    const reached = this.positions
      .flatMap((from) => [...(from.length === 0 ? enter([], root, 1) : after(from))])
      .filter((position) => takes(termAt(position)));
    // XSD allows only one term here, but libxml2 compiles a few models that have more.
    const isDeclared = reached.length > 0 && reached.every((each) => termAt(each).kind !== 'any');
    return { isDeclared, next: this.stateAt(reached) };
  }

  private stateAt(positions: readonly ParticlePath[]): ContentState {
    const { model } = this;
    const idOf = (position: ParticlePath): string =>
      `${model.terms.indexOf(termAt(position))}:${position.map(({ count }) => count).join()}`;
    const distinct = new Map(positions.map((position) => [idOf(position), position]));
    const id = [...distinct.keys()].sort().join(' ');
    const state = model.states.get(id) ?? new ContentState(model, [...distinct.values()]);
    model.states.set(id, state);
    return state;
  }
}

function termAt(position: ParticlePath): Term {
  return position[position.length - 1].particle as Term;
}

/** The terms that can come first in one occurrence of a particle. */
function* enter(
  around: ParticlePath,
  particle: Particle,
  count: number,
): Generator<ParticlePath, void> {
  const position = [...around, { particle, count }];
  if (!isGroup(particle)) yield position;
  for (const child of isGroup(particle) ? particle.children : []) {
    yield* enter(position, child, 1);
    if (particle.kind === 'sequence' && !mayBeAbsent(child)) return;
  }
}

/** The terms that can follow the one at a position. */
function* after(position: ParticlePath): Generator<ParticlePath> {
  for (let depth = position.length - 1; depth >= 0; depth--) {
    const { particle, count } = position[depth];
    const around = position.slice(0, depth);
    // Past its minimum, a particle may both repeat and end, so its count decides nothing more.
    const least = Math.max(particle.min, 1);
    if (count < particle.max) yield* enter(around, particle, Math.min(count + 1, least));
    if (count < particle.min && !mayBeAbsent(particle)) return;

    const parent = around.at(-1)?.particle;
    if (parent?.kind !== 'sequence') continue;
    for (const sibling of parent.children.slice(parent.children.indexOf(particle) + 1)) {
      yield* enter(around, sibling, 1);
      if (!mayBeAbsent(sibling)) return;
    }
  }
}

function mayBeAbsent(particle: Particle): boolean {
  if (particle.min === 0 || !isGroup(particle)) return particle.min === 0;
  const { kind, children } = particle;
  return kind === 'choice' ? children.some(mayBeAbsent) : children.every(mayBeAbsent);
}
