import { Code, decorator, expression } from '../code/code.js';
import type { Constants } from '../code/constants.js';
import { FacetRules, type ValueRule } from './facet-rules.js';
import { pascalCase } from '../code/identifiers.js';
import { propertiesOf, type Dto, type Property } from '../classes/dto.js';
import type { OpenApiType } from '../types/openapi-type.js';
import { ValidatorScope } from './scope.js';

type Call = readonly [name: string, ...args: unknown[]];

const TEXT: OpenApiType = { type: 'string', patterns: [] };
/** In characters. A message is sent once for each object that breaks the rule. */
const MAX_RULE_LENGTH = 200;

/** The decorators of class-validator and class-transformer. They refuse nothing that the schema accepts. */
export class Validators {
  readonly scope: ValidatorScope;
  private readonly facets: FacetRules;
  /** The classes that a nil element may be read as, and their bases. */
  private readonly nillable = new Set<Dto>();
  /** The classes of groups that repeat, or stand in one that does. */
  private readonly repeated = new Set<Dto>();
  /**
   * The repeated groups that have a wildcard. Each element that it matches may be read as a
   * separate occurrence of the group.
   */
  private readonly splitByWildcard = new Set<Dto>();

  constructor(
    dtos: readonly Dto[],
    private readonly constants: Constants,
  ) {
    const properties = dtos.flatMap((dto) => dto.properties);
    const types = properties.flatMap(({ value }) =>
      value.kind === 'simple' ? enumerationNames(value.simple) : [],
    );
    this.scope = new ValidatorScope(new Set([...dtos.map(({ name }) => name), ...types]));
    this.facets = new FacetRules(this.scope, constants);
    for (const { role, value, nullable, occurs } of properties) {
      if (role === 'group' && occurs && value.kind === 'class') this.repeated.add(value.dto);
      const held =
        value.kind === 'class' ? [value.dto] : value.kind === 'union' ? value.members : [];
      for (const dto of nullable ? held : [])
        if (dto.tag || propertiesOf(dto).some(({ role }) => role === 'attribute'))
          for (let each: Dto | undefined = dto; each; each = each.base) this.nillable.add(each);
    }
    for (const dto of this.repeated) {
      if (holdsWildcard(dto)) this.splitByWildcard.add(dto);
      for (const inner of groupsIn(dto)) this.repeated.add(inner);
    }
    for (const dto of this.splitByWildcard)
      for (const inner of groupsIn(dto)) this.splitByWildcard.add(inner);
  }

  forClass({ base, tag, properties }: Dto): string[] {
    if (!base && !tag && properties.length === 0) return this.print([['NoProperties']], '');
    const labels = new Set(properties.flatMap(({ choice }) => choice ?? []));
    const choices = [...labels]
      .map((label) => properties.filter(({ choice }) => choice === label).map(({ key }) => key))
      .filter((keys) => keys.length > 1);
    return this.print(
      choices.map((keys) => ['AtMostOneOf', keys]),
      '',
    );
  }

  forTag(value: string): string[] {
    return this.print([['Equals', value]]);
  }

  forProperty(property: Property, owner: Dto): string[] {
    return this.print([
      ...this.conditions(property, owner),
      ...this.counts(property, owner),
      ...this.content(property),
    ]);
  }

  private conditions({ role, required, nullable, occurs }: Property, owner: Dto): Call[] {
    const mayBeNull = nullable && !occurs;
    if (!required || this.splitByWildcard.has(owner))
      return [[mayBeNull ? 'IsOptional' : 'MayBeAbsent']];
    const calls: Call[] = [];
    if (mayBeNull) calls.push(['ValidateIf', new Code('(_, value) => value !== null')]);
    if (role !== 'attribute' && this.nillable.has(owner)) {
      const content = propertiesOf(owner).filter((each) => each.role !== 'attribute');
      calls.push(['UnlessNil', content.map(({ key }) => key)]);
    }
    return calls;
  }

  private counts({ occurs, wrapper, role }: Property, owner: Dto): Call[] {
    if (!occurs) return [];
    // A run of elements does not show where one occurrence of a group ends and the next begins.
    const isExact = wrapper !== undefined || (role !== 'group' && !this.repeated.has(owner));
    const min = isExact
      ? occurs.min
      : Math.min(occurs.min, this.splitByWildcard.has(owner) ? 0 : 1);
    const calls: Call[] = [['IsArray']];
    if (min > 0) calls.push(['ArrayMinSize', min]);
    if (isExact && occurs.max < Infinity) calls.push(['ArrayMaxSize', occurs.max]);
    return calls;
  }

  private content(property: Property): Call[] {
    const { value, occurs, nullable } = property;
    if (value.kind === 'simple') return this.checks(this.facets.of(value.simple), property);
    if (value.kind === 'raw') return this.checks(this.facets.of(TEXT), property);
    if (value.kind === 'any' || value.kind === 'attributes') return this.open(property);
    const each = occurs && { each: true };
    const object = { words: 'be objects', test: () => new Code(this.scope.name('isObject')) };
    const nested: Call[] =
      occurs && nullable
        ? [this.check(this.orNull(object), true), ['NestedOrNull']]
        : [
            ['IsObject', each],
            ['ValidateNested', each],
          ];
    if (value.kind === 'class') return [...nested, ['Type', new Code(`() => ${value.dto.name}`)]];
    const members = value.members.map(({ name, tag }) => [
      tag ? this.constants.tag(tag) : new Code('undefined'),
      new Code(name),
    ]);
    return [...nested, ['ByXsiType', new Code(`() => ${expression(members, '  ', 20)}`)]];
  }

  private open(property: Property): Call[] {
    const [words, helper] =
      property.value.kind === 'any'
        ? ['be a string, or an object with anyAttributes and either value or xml', 'isAnyContent']
        : ['be an object of strings', 'isTextMap'];
    const rule = { words, test: () => new Code(this.scope.name(helper)) };
    return [...this.checks([rule], property), ['AsSent']];
  }

  private checks(rules: readonly ValueRule[], { occurs, nullable }: Property): Call[] {
    const needed = occurs && nullable ? [this.orNull(this.facets.all(rules))] : rules;
    return needed.map((rule) => this.check(rule, occurs !== undefined));
  }

  private orNull({ words, test }: ValueRule): ValueRule {
    const { scope } = this;
    return {
      words: `${words}, or null`,
      test: () => scope.call('anyOf', test(), scope.call('among', [null])),
    };
  }

  private check(rule: ValueRule, isList: boolean): Call {
    const words = shortened(rule.words);
    // class-validator's own message would hold all that was cut.
    const standard = words === rule.words ? rule.standard : undefined;
    if (!isList) return standard ?? ['Must', words, rule.test()];
    if (!standard)
      return [
        'Must',
        `hold only items that ${words.replace(/^be /, 'are ')}`,
        this.scope.call('items', rule.test()),
      ];
    const options = standard[0] === 'IsNumber' ? [new Code('{}')] : [];
    return [...standard, ...options, { each: true }];
  }

  private print(calls: readonly Call[], indent = '  '): string[] {
    return calls.map(([name, ...args]) => decorator(this.scope.name(name), args, indent));
  }
}

/**
 * Cuts a long message. It also cuts at `$value`, which class-validator would replace with the
 * client's text.
 */
function shortened(words: string): string {
  const kept = [...words.split('$value')[0]].slice(0, MAX_RULE_LENGTH).join('');
  return kept === words ? words : `${kept}...`;
}

function enumerationNames({ values, item, members = [] }: OpenApiType): string[] {
  const inner = [...members, ...(item ? [item] : [])].flatMap(enumerationNames);
  return values?.name === undefined ? inner : [pascalCase(values.name), ...inner];
}

function groupsIn({ properties }: Dto): Dto[] {
  return properties.flatMap(({ role, value }) =>
    role === 'group' && value.kind === 'class' ? value.dto : [],
  );
}

function holdsWildcard(dto: Dto): boolean {
  return dto.properties.some(({ role }) => role === 'text') || groupsIn(dto).some(holdsWildcard);
}
