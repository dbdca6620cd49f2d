import { expandedName } from '../../shape/names.js';
import { elementsOf, type Shape } from '../../shape/nodes.js';
import { xs } from '../xml-builder.js';
import { byContent, symbolSpaceOf, type XsdComponent } from './components.js';
import { declareShape } from './generate.js';
import { annotation, OPEN_CONTENT } from './markup.js';
import { SchemaFiles } from './schema-files.js';

/** Shapes that give one root name different content: the first Shape for each content. */
export interface RootClash {
  readonly root: string;
  readonly namespace: string;
  readonly shapes: readonly Shape[];
}

/** Several Shapes as one set of files. The main one is that of no namespace. */
export function generateXsdSet(shapes: Iterable<Shape>, baseName: string): Record<string, string> {
  const { files, declarations } = declareAll(shapes, baseName);
  for (const [first, ...others] of declarations) {
    const { namespace, kind, wanted, lines } = first.component;
    const file = files.of(namespace);
    const all = [first, ...others].map(({ component }) => component);
    if (others.every(({ content }) => content === first.content)) {
      for (const { component } of others) component.lines = lines;
      continue;
    }
    // XSD allows one declaration for a name, so it must accept the documents of all these Shapes.
    const notes = annotation('The content depends on the route. Each has a type of its own.');
    const anyOf = (text: string): boolean => all.some((each) => each.lines[0].includes(text));
    for (const component of all) files.components.delete(component);
    if (kind === 'element') {
      const type = anyOf(' type="xs:anyType"') ? 'xs:anyType' : file.openType();
      const nillable = anyOf(' nillable="true"') ? 'true' : undefined;
      file.declare(kind, wanted, () => xs(kind, { name: wanted, type, nillable }, notes));
      continue;
    }
    for (const component of all) files.components.add({ ...component, naming: 'class' });
    file.declare(kind, wanted, (name) => xs(kind, { name, mixed: 'true' }, notes, OPEN_CONTENT));
  }
  return files.toRecord();
}

/** Makes the types of only those Shapes that share a root name. */
export function findRootClashes(shapes: Iterable<Shape>): RootClash[] {
  const byRoot = new Map<string, Set<Shape>>();
  for (const shape of shapes) {
    for (const { name } of elementsOf(shape.root))
      byRoot.set(expandedName(name), (byRoot.get(expandedName(name)) ?? new Set()).add(shape));
  }
  const suspects = [...byRoot.values()].flatMap((same) => (same.size > 1 ? [...same] : []));
  return declareAll(new Set(suspects), '').declarations.flatMap((declarations) => {
    const { namespace, kind, wanted } = declarations[0].component;
    const firsts = new Map<number | undefined, Shape>();
    for (const { content, shape } of declarations)
      if (!firsts.has(content)) firsts.set(content, shape);
    return kind === 'element' && firsts.size > 1
      ? { root: wanted, namespace, shapes: [...firsts.values()] }
      : [];
  });
}

interface Declaration {
  readonly component: XsdComponent;
  readonly shape: Shape;
  readonly content: number | undefined;
}

/**
 * `declarations` has a list for each name of a root or an `xsi:type` that several Shapes declare.
 */
function declareAll(
  shapes: Iterable<Shape>,
  baseName: string,
): { files: SchemaFiles; declarations: Declaration[][] } {
  const files = new SchemaFiles(baseName);
  files.of('');
  const declared = [...shapes].flatMap((shape) =>
    declareShape(shape, files, true).map((component) => ({ component, shape })),
  );
  const contents = byContent([...files.components]);
  const byName = new Map<string, Declaration[]>();
  for (const { component, shape } of declared) {
    const name = `${symbolSpaceOf(component.kind)} {${component.namespace}}${component.wanted}`;
    const declarations = byName.get(name) ?? [];
    declarations.push({ component, shape, content: contents.get(component.token) });
    byName.set(name, declarations);
  }
  return { files, declarations: [...byName.values()].filter(({ length }) => length > 1) };
}
