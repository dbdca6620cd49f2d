import { layoutOf, type Layout } from '../../shape/layout.js';
import { expandedName, localPart, toName, XSI_NAMESPACE } from '../../shape/names.js';
import {
  elementsOf,
  isValueType,
  type ElementNode,
  type Node,
  type Shape,
} from '../../shape/nodes.js';
import { isRequired, type Occurs } from '../../shape/occurs.js';
import { xs, type Attributes, type Lines } from '../xml-builder.js';
import { attribute } from './attribute.js';
import type { XsdComponent } from './components.js';
import { byName, contentModel } from './content-model.js';
import { annotation } from './markup.js';
import { mayRepeat, occursAttributes } from './occurs.js';
import { SchemaFiles, type SchemaFile } from './schema-files.js';
import { EMPTY_STRING, namedSimpleType, simpleType } from './simple-type.js';

/** A file name, without its ending, for a Shape's XSD. */
export function xsdBaseName({ root }: Shape): string {
  const [{ content, name }] = elementsOf(root).slice(-1);
  return ((content.kind === 'object' ? content.typeName : undefined) ?? name.local).replace(
    /[^\w-]/g,
    '_',
  );
}

/** File name to text, one file for each namespace and the main one first. */
export function generateXsd(
  shape: Shape,
  baseName: string = xsdBaseName(shape),
): Record<string, string> {
  const files = new SchemaFiles(baseName);
  declareShape(shape, files, false);
  return files.toRecord();
}

/**
 * Adds a Shape's components to the files, and gives those of its roots and its `xsi:type` values.
 * @param isShared whether the files have the roots of other Shapes too
 */
export function declareShape(shape: Shape, files: SchemaFiles, isShared: boolean): XsdComponent[] {
  return new XsdGenerator(shape, files, isShared).generate();
}

class XsdGenerator {
  private readonly declared: XsdComponent[] = [];
  private readonly xsiTypes = new Set<string>();
  private readonly repeated = new Set<Node>();
  private readonly types = new Map<Node, Map<string, string>>();

  constructor(
    private readonly shape: Shape,
    private readonly files: SchemaFiles,
    private readonly isShared: boolean,
  ) {}

  generate(): XsdComponent[] {
    for (const sameName of byName(elementsOf(this.shape.root))) {
      const { name } = sameName[0];
      const file = this.files.of(name.namespace);
      this.declared.push(
        file.declare('element', name.local, () => this.declaration(sameName, file, {})),
      );
    }
    return this.declared;
  }

  /** An element of another namespace is declared in that one's file, inside a group, where its name cannot clash. */
  private element(
    sameName: ElementNode[],
    file: SchemaFile,
    occurs: Occurs,
    keyed?: string,
  ): Lines {
    const { namespace, local } = sameName[0].name;
    if (namespace === '' || namespace === file.namespace) {
      const form = namespace === file.namespace ? undefined : 'unqualified';
      return this.declaration(sameName, file, { form, ...occursAttributes(occurs) }, keyed);
    }
    const home = this.files.of(namespace);
    const name = home.add('group', local, () =>
      xs('sequence', {}, this.declaration(sameName, home, {}, keyed)),
    );
    return xs('group', { ref: file.refer(home, name), ...occursAttributes(occurs) });
  }

  private declaration(
    sameName: ElementNode[],
    file: SchemaFile,
    extra: Attributes,
    keyed?: string,
  ): Lines {
    const [first] = sameName;
    const type = this.typeOf(sameName, file, keyed);
    const isNillable = sameName.some(
      ({ facts, content }) =>
        facts.nullable || layoutOf(content).texts.some(({ node }) => node.facts.nullable),
    );
    const attributes = {
      name: first.name.local,
      type: typeof type === 'string' ? type : undefined,
      nillable: isNillable ? 'true' : undefined,
      ...extra,
    };
    return xs(
      'element',
      attributes,
      annotation(first.facts.description),
      typeof type === 'string' ? [] : xs('simpleType', {}, type),
    );
  }

  private typeOf(sameName: ElementNode[], file: SchemaFile, keyed?: string): string | Lines {
    const [first] = sameName;
    const scalars = sameName.flatMap(({ content }) =>
      content.kind === 'text' ? [content.scalar] : [],
    );
    if (scalars.length === sameName.length && keyed === undefined) {
      return simpleType(
        scalars.length === 1 ? scalars[0] : { type: 'union', members: scalars },
        file,
      );
    }
    const typed = sameName.filter((element) => this.declareXsiTypes(element, keyed));
    if (typed.length > 0) return 'xs:anyType';
    if (sameName.length > 1 || first.content.kind === 'any')
      return this.isShared ? file.openType() : 'xs:anyType';

    const { content, facts } = first;
    const variants = this.types.get(content) ?? new Map<string, string>();
    this.types.set(content, variants);
    const id = JSON.stringify([
      file.namespace,
      keyed,
      facts.nullable && layoutOf(content).attributes.length > 0,
    ]);
    if (!variants.has(id)) {
      const className = content.kind === 'object' ? content.typeName : undefined;
      const define = (name: string): Lines => {
        variants.set(id, name);
        return this.complexType(first, file, keyed);
      };
      file.add('complexType', `${className ?? first.name.local}Type`, define, {
        naming: className ? 'class' : 'free',
        mixed: mixedOf(content),
      });
    }
    return file.refer(file, variants.get(id) as string);
  }

  /** Each value of an element's `xsi:type` must name a type. Returns whether it has that attribute. */
  private declareXsiTypes(element: ElementNode, keyed?: string): boolean {
    const marker = layoutOf(element.content).attributes.find(
      ({ node }) => expandedName(node.name) === `{${XSI_NAMESPACE}}type`,
    );
    if (!marker) return false;
    for (const tag of [
      ...(element.discriminator?.tags ?? []),
      ...(marker.node.scalar.enum ?? []),
    ].map(String)) {
      const prefix = tag.slice(0, Math.max(tag.indexOf(':'), 0));
      const declared = elementsOf(this.shape.root)[0].constants.get(`xmlns:${prefix}`);
      const home = this.files.of(declared ?? element.defaultNamespace);
      const id = `{${home.namespace}}${localPart(tag)}`;
      if (this.xsiTypes.has(id)) continue;
      this.xsiTypes.add(id);
      this.declared.push(
        home.declare('complexType', toName(localPart(tag)), (name) =>
          xs(
            'complexType',
            { name, mixed: mixedOf(element.content) },
            this.complexType(element, home, keyed),
          ),
        ),
      );
    }
    return true;
  }

  private complexType({ content, facts }: ElementNode, file: SchemaFile, keyed?: string): Lines {
    const layout = layoutOf(content);
    const notes = annotation(content.kind === 'object' ? content.description : undefined);
    const attributes = [
      ...(keyed === undefined
        ? []
        : xs('attribute', { name: keyed, type: 'xs:string', use: 'required' })),
      // A nil element has no attributes, yet XSD would ask for the required ones.
      ...layout.attributes.flatMap((leaf) =>
        attribute(leaf, file, this.files, !facts.nullable && isRequired(leaf)),
      ),
      ...(content.kind === 'object' && content.anyAttributes !== undefined
        ? xs('anyAttribute', { processContents: 'skip' })
        : []),
    ];
    const [text] = layout.texts;
    if (isOnlyText(layout)) {
      const { scalar } = text.node;
      const base = namedSimpleType(
        isRequired(text) ? scalar : { type: 'union', members: [scalar, EMPTY_STRING] },
        file,
      );
      return [...notes, ...xs('simpleContent', {}, xs('extension', { base }, attributes))];
    }
    const repeated = layout.elements.filter(mayRepeat);
    for (const { node } of repeated) this.repeated.add(node.content);
    const model = contentModel(content, (sameName, occurs, key) =>
      this.element(sameName, file, occurs, key),
    );
    // xsd.exe turns a sequence of one repeated element into an array, and a list of those into
    // code that cannot run. Inside a second sequence it stays a class.
    const isBareList =
      attributes.length === 0 && layout.elements.length === 1 && repeated.length === 1;
    const mayBeItem = content.kind === 'object' || this.repeated.has(content);
    const body = isBareList && mayBeItem ? xs('sequence', {}, model) : model;
    return [...notes, ...body, ...attributes];
  }
}

function isOnlyText({ texts: [text], elements, maps, markup }: Layout): boolean {
  const others = elements.length + maps.length + markup.length;
  return text !== undefined && others === 0 && text.path.every((step) => step.kind === 'field');
}

/** xsd.exe sees `mixed` only on the `complexType`, and drops the content of a restriction of `anyType`. */
function mixedOf(content: Node): 'true' | undefined {
  const layout = layoutOf(content);
  const hasText = layout.texts.length + layout.markup.length > 0 || isValueType(content);
  return hasText && !isOnlyText(layout) ? 'true' : undefined;
}
