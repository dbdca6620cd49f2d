import type { Leaf } from '../../shape/layout.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import type { AttributeNode } from '../../shape/nodes.js';
import { xs, type Lines } from '../xml-builder.js';
import { annotation } from './markup.js';
import type { SchemaFile, SchemaFiles } from './schema-files.js';
import { simpleType } from './simple-type.js';

/** An attribute of a type in `file`. One of another namespace is declared in that one's file. */
export function attribute(
  { node }: Leaf<AttributeNode>,
  file: SchemaFile,
  files: SchemaFiles,
  required: boolean,
): Lines {
  const { local, namespace } = node.name;
  if (namespace === XSI_NAMESPACE) return [];
  const use = required && !node.facts.nullable ? 'required' : undefined;
  const declare = (home: SchemaFile, form?: string): Lines => {
    const type = simpleType(node.scalar, home);
    return xs(
      'attribute',
      { name: local, type: typeof type === 'string' ? type : undefined, form, use },
      annotation(node.facts.description),
      typeof type === 'string' ? [] : xs('simpleType', {}, type),
    );
  };
  if (namespace === '' || namespace === file.namespace)
    return declare(file, namespace ? 'qualified' : undefined);

  const home = files.of(namespace);
  if (namespace !== XML_NAMESPACE) {
    return xs('attributeGroup', {
      ref: file.refer(
        home,
        home.add('attributeGroup', local, () => declare(home, 'qualified')),
      ),
    });
  }
  home.declare('attribute', local, (name) => xs('attribute', { name, type: 'xs:string' }));
  return xs('attribute', { ref: file.refer(home, local), use });
}
