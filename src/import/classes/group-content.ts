import { isGroup, type Particle } from '../../xsd/components/particles.js';

/** What a group holds, in words: `<a>`, `<b>` or (`<c>` and `<d>`). */
export function groupContent(particle: Particle, isNested = false): string {
  if (!isGroup(particle)) {
    if (particle.kind === 'element') return `\`<${particle.node.name.local}>\``;
    return particle.kind === 'text' ? 'text' : 'any element';
  }
  const { kind, children } = particle;
  if (children.length === 0) return 'nothing';
  if (children.length === 1) return groupContent(children[0], isNested);
  const parts = children.map((child) => groupContent(child, true));
  const list = `${parts.slice(0, -1).join(', ')} ${kind === 'choice' ? 'or' : 'and'} ${parts.at(-1)}`;
  return isNested ? `(${list})` : list;
}
