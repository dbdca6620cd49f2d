import { isPortableName, XML_NAMESPACE } from '../../shape/names.js';
import { leadingWord } from '../../shape/qnames.js';
import { Code, decorator, propertyKey, spread, stringLiteral } from '../code/code.js';
import type { Constants } from '../code/constants.js';
import { classDoc, propertyDoc } from './docs.js';
import { exampleArguments } from './example.js';
import { propertiesOf, type Dto, type Property, type ValueType } from '../classes/dto.js';
import { ATTRIBUTES_SCHEMA, ATTRIBUTES_TYPE, xmlObject } from '../code/open-content.js';
import { docComment } from '../code/doc-comment.js';
import { listOf, simpleHints, simpleSchema, simpleTypeName } from './simple-schema.js';
import { Validators } from '../validators/validators.js';
import { typedValue } from '../types/to-openapi.js';

const LATER = `/** Keeps decorator metadata from reading a class before it is defined. */
type Later<T> = T;`;
const IMPORTS = {
  '@nestjs/swagger': [
    'ApiExtension',
    'ApiExtension as $ApiExtension',
    'ApiExtraModels',
    'ApiProperty',
    'ApiPropertyOptional',
    'ApiSchema',
    'getSchemaPath',
  ],
  'nestjs-xml': ['XmlAttribute', 'XmlElement', 'XmlList', 'XmlRoot', 'XmlText'],
};

/** Writes the classes as one TypeScript module, each after those that it needs where that is possible. */
export class Printer {
  private readonly classes: string[] = [];
  private readonly printed = new Set<Dto>();
  private readonly open = new Set<Dto>();
  private readonly used = new Set<string>();
  private readonly validators?: Validators;

  constructor(
    private readonly dtos: readonly Dto[],
    private readonly constants: Constants,
    { validators = false }: { readonly validators?: boolean } = {},
  ) {
    if (validators) this.validators = new Validators(dtos, constants);
  }

  print(header: string): string {
    const { dtos, constants, used } = this;
    const tagged = dtos.filter(({ tag }) => tag);
    for (const { tag } of tagged) if (tag) constants.tag(tag);
    for (const dto of dtos) this.visit(dto);
    const footer = tagged.length > 0 ? [this.registration(tagged)] : [];
    const imports = Object.entries(IMPORTS).flatMap(([module, names]) => {
      const needed = names.filter((name) => used.has(name));
      return needed.length > 0 ? [`import { ${needed.join(', ')} } from '${module}';`] : [];
    });
    const parts = [
      [header, ...imports, ...(this.validators?.scope.imports() ?? [])].join('\n'),
      ...(used.has('Later') ? [LATER] : []),
      ...constants.declarations,
      ...this.classes,
      ...footer,
      ...(this.validators?.scope.declarations() ?? []),
    ];
    return `${parts.join('\n\n')}\n`;
  }

  /** What the printed file imports for its validators, or declares and does not export. */
  internalNames(): string[] {
    return [...this.constants.internalNames(), ...(this.validators?.scope.names() ?? [])];
  }

  private visit(dto: Dto): void {
    const waitsForBase = (each?: Dto): boolean =>
      each !== undefined && (this.open.has(each) || waitsForBase(each.base));
    if (this.printed.has(dto) || waitsForBase(dto)) return;
    if (dto.base) this.visit(dto.base);
    // Visiting the base may have led here.
    if (this.printed.has(dto)) return;
    this.open.add(dto);
    for (const { value } of dto.properties) for (const held of classesIn(value)) this.visit(held);
    this.open.delete(dto);
    this.classes.push(this.declaration(dto));
    this.printed.add(dto);
  }

  private declaration(dto: Dto): string {
    const { name, base, root, doctype, tag, description, example, properties } = dto;
    const { constants } = this;
    const namespaces =
      constants.tagPrefixes.size > 0 ? Object.fromEntries(constants.tagPrefixes) : undefined;
    const members = properties.map((property) => this.property(property, dto));
    if (holdsUnion(properties) && !(base && holdsUnion(propertiesOf(base))))
      members.unshift('  static readonly xsiTypes = (): object[] => xsiTypes;');
    if (tag) {
      const value = constants.tag(tag);
      const prefix = leadingWord(value);
      const xml = prefix ? xmlObject({ 'x-namespaces': { [prefix]: tag.namespace } }) : undefined;
      const lines = [
        this.decorator('XmlAttribute', ['xsi:type']),
        this.decorator('ApiProperty', [{ type: 'string', enum: [value], xml }]),
        ...(this.validators?.forTag(value) ?? []),
      ];
      members.push([...lines, `  xsiType = ${stringLiteral(value)} as const;`].join('\n'));
    }
    return [
      ...docComment(classDoc(dto), ''),
      ...(root
        ? [
            this.decorator(
              'XmlRoot',
              [root.local, { ...spread(constants.forElement(root)), namespaces, doctype }],
              '',
            ),
          ]
        : []),
      ...(dto.xmlName ? [this.decorator('XmlRoot', [dto.xmlName], '')] : []),
      ...(description ? [this.decorator('ApiSchema', [{ description }], '')] : []),
      ...(example ? [this.example(example)] : []),
      ...(this.validators?.forClass(dto) ?? []),
      `export class ${name}${base ? ` extends ${base.name}` : ''} {${members.length > 0 ? `\n${members.join('\n\n')}\n` : ''}}`,
    ].join('\n');
  }

  /**
   * If the schema has a class called ApiExtension, the decorator is imported under another name.
   */
  private example(xml: string): string {
    const isTaken = this.dtos.some(({ name }) => name === 'ApiExtension');
    this.used.add(isTaken ? 'ApiExtension as $ApiExtension' : 'ApiExtension');
    return decorator(isTaken ? '$ApiExtension' : 'ApiExtension', exampleArguments(xml), '');
  }

  private property(property: Property, owner: Dto): string {
    const { key, value, required, occurs, nullable } = property;
    const single = this.typeName(value, occurs !== undefined) + (nullable ? ' | null' : '');
    const schema = this.schema(property);
    return [
      ...docComment(propertyDoc(property), '  '),
      ...this.xmlDecorators(property),
      this.decorator(required ? 'ApiProperty' : 'ApiPropertyOptional', [schema]),
      ...(this.validators?.forProperty(property, owner) ?? []),
      `  ${propertyKey(key)}${required ? '!' : '?'}: ${occurs ? listOf(single) : single};`,
    ].join('\n');
  }

  private xmlDecorators({ key, role, name, wrapper, value, occurs, choice }: Property): string[] {
    const { constants } = this;
    const list = (value.kind === 'simple' && value.simple.item && !occurs) || undefined;
    const raw = value.kind === 'raw' || undefined;
    if (!name) {
      if (role === 'attribute') return [this.decorator('XmlAttribute', [])];
      if (role === 'text') return [this.decorator('XmlText', [{ raw, list, choice }])];
      return [this.decorator(occurs ? 'XmlList' : 'XmlElement', [{ flatten: true, choice }])];
    }
    const renamed = name.local === key && !occurs && isPortableName(key) ? undefined : name.local;
    if (role === 'attribute') {
      const written = name.namespace === XML_NAMESPACE ? `xml:${name.local}` : renamed;
      return [
        this.decorator('XmlAttribute', [
          written,
          { ...spread(constants.forAttribute(name)), list },
        ]),
      ];
    }
    const namespace = spread(constants.forElement(name));
    if (wrapper === undefined)
      return [this.decorator('XmlElement', [renamed, { ...namespace, raw, list, choice }])];
    const wrapped = this.decorator('XmlList', [
      { ...namespace, wrapper, item: name.local, choice },
    ]);
    return raw ? [wrapped, this.decorator('XmlElement', [{ raw }])] : [wrapped];
  }

  private schema({
    value,
    occurs,
    nullable,
    description,
    default: fallback,
    whenEmpty,
  }: Property): object {
    if (value.kind === 'attributes') return ATTRIBUTES_SCHEMA;
    const empty = whenEmpty === undefined ? undefined : { 'x-default': whenEmpty };
    const counts = occurs && {
      minItems: occurs.min || undefined,
      maxItems: occurs.max === Infinity ? undefined : occurs.max,
    };
    if (value.kind === 'class') {
      const type = new Code(`() => ${occurs ? `[${value.dto.name}]` : value.dto.name}`);
      return {
        type,
        ...counts,
        nullable: (nullable && !occurs) || undefined,
        description,
        xml: empty && xmlObject(empty),
      };
    }
    const simple = value.kind === 'simple' ? value.simple : undefined;
    const single = {
      ...(value.kind === 'union'
        ? this.union(value.members)
        : simple
          ? simpleSchema(simple, this.constants)
          : value.kind === 'any'
            ? { oneOf: new Code(this.constants.anyContent().schemas) }
            : { type: 'string' }),
      default:
        simple && !simple.item && !simple.members && fallback !== undefined
          ? typedValue(simple, fallback)
          : undefined,
      nullable: nullable || undefined,
    };
    const described = { description: description ?? simple?.description };
    const own = simple?.item && occurs ? { 'x-list': true } : simple && simpleHints(simple);
    const xml = (own ?? empty) && xmlObject({ ...own, ...empty });
    return occurs
      ? { type: 'array', items: { ...single, xml }, ...counts, ...described }
      : { ...single, ...described, xml };
  }

  private union(members: readonly Dto[]): object {
    this.used.add('getSchemaPath');
    const path = ({ name }: Dto): Code => new Code(`getSchemaPath(${stringLiteral(name)})`);
    const mapping = members.flatMap((member) =>
      member.tag ? [[this.constants.tag(member.tag), path(member)] as const] : [],
    );
    return {
      oneOf: members.map((member) => ({ $ref: path(member) })),
      discriminator: { propertyName: 'xsiType', mapping: Object.fromEntries(mapping) },
    };
  }

  private typeName(value: ValueType, isItem: boolean): string {
    if (value.kind === 'raw') return 'string';
    if (value.kind === 'attributes') return ATTRIBUTES_TYPE;
    if (value.kind === 'any') return this.constants.anyContent().type;
    if (value.kind === 'simple') return simpleTypeName(value.simple, this.constants);
    const classes = classesIn(value);
    if (isItem || classes.length > 1 || this.printed.has(classes[0]))
      return classes.map(({ name }) => name).join(' | ');
    this.used.add('Later');
    return `Later<${classes[0].name}>`;
  }

  /**
   * Swagger does not follow a `$ref` to a class, so each root lists such classes as extra models.
   */
  private registration(tagged: readonly Dto[]): string {
    const unions = this.dtos.flatMap(({ properties }) =>
      properties.flatMap(({ value }) => (value.kind === 'union' ? value.members : [])),
    );
    const lines = (dtos: Iterable<Dto>): string =>
      [...dtos].map(({ name }) => `  ${name},\n`).join('');
    this.used.add('ApiExtraModels');
    return [
      '/** The types that an `xsi:type` may name. A JSON-only route needs them in `@ApiExtraModels` for a class that is not a root. */',
      `export const xsiTypes = [\n${lines(new Set([...tagged, ...unions]))}];`,
      ...this.dtos
        .filter(({ root }) => root)
        .map(({ name }) => `ApiExtraModels(...xsiTypes)(${name});`),
    ].join('\n');
  }

  private decorator(name: string, args: readonly unknown[], indent = '  '): string {
    this.used.add(name);
    return decorator(name, args, indent);
  }
}

function holdsUnion(properties: readonly Property[]): boolean {
  return properties.some(({ value }) => value.kind === 'union');
}

function classesIn(value: ValueType): readonly Dto[] {
  return value.kind === 'class' ? [value.dto] : value.kind === 'union' ? value.members : [];
}
