import { ROOM, SET_SIZE } from '../patterns/cost.js';

/**
 * What XSD checks and class-validator has no decorator for, as source for the generated file.
 * `#name` is another helper, or an import.
 */
export const HELPERS: Readonly<Record<string, string>> = {
  Test: `type #Test = (value: unknown) => boolean;`,

  Must: `function #Must(rule: string, validate: #Test): PropertyDecorator {
  const defaultMessage = (): string => \`$property must \${rule}\`;
  return #ValidateBy({ name: rule, validator: { validate, defaultMessage } });
}`,

  MayBeAbsent: `/** Unlike IsOptional, this does not let null pass. */
function #MayBeAbsent(): PropertyDecorator {
  return #ValidateIf((_, value) => value !== undefined);
}`,

  isGiven: `function #isGiven(object: object, key: string): boolean {
  const value: unknown = Reflect.get(object, key);
  return Array.isArray(value) ? value.length > 0 : value !== undefined;
}`,

  AtMostOneOf: `function #AtMostOneOf(keys: string[]): ClassDecorator {
  const given = (object = {}): string[] => keys.filter((key) => #isGiven(object, key));
  const check = #ValidateBy({
    name: 'choice',
    validator: {
      validate: (_, args) => given(args?.object).length < 2,
      defaultMessage: (args) => {
        const others = given(args?.object).filter((key) => key !== args?.property);
        const pair = keys.filter((key) => key === args?.property || key === others[0]);
        return \`\${pair.join(' and ')} exclude each other\`;
      },
    },
  });
  return ({ prototype }) => keys.forEach((key) => check(prototype, key));
}`,

  UnlessNil: `/** A nil element is read as one that has none of its content. */
function #UnlessNil(content: string[]): PropertyDecorator {
  return #ValidateIf((object) => content.some((key) => #isGiven(object, key)));
}`,

  NoProperties: `/** Under forbidUnknownValues, a class needs at least one rule. */
function #NoProperties(): ClassDecorator {
  return ({ prototype }) => #Equals(undefined)(prototype, '(none)');
}`,

  ByXsiType: `/** Gives each value the class that its xsiType names. */
function #ByXsiType(members: () => [string | undefined, new () => object][]): PropertyDecorator {
  let classes: globalThis.Map<unknown, new () => object> | undefined;
  const classOf = (value: unknown) =>
    #isObject<{ xsiType?: unknown }>(value)
      ? (classes ??= new globalThis.Map(members())).get(value.xsiType)
      : undefined;
  const convert = #Transform(
    ({ value, options }) => {
      const one = (item: unknown): unknown => {
        const type = classOf(item);
        return !type || item instanceof type ? item : #plainToInstance(type, item, options);
      };
      return Array.isArray(value) ? value.map(one) : one(value);
    },
    { toClassOnly: true },
  );
  const tags = (): string => {
    const all = members().flatMap(([tag]) => tag ?? []);
    return (all.length > 10 ? [...all.slice(0, 10), '...'] : all).join(', ');
  };
  const check = #ValidateBy(
    {
      name: 'xsiType',
      validator: {
        validate: (value) => !#isObject(value) || classOf(value) !== undefined,
        defaultMessage: () => \`$property must have one of these as its xsiType: \${tags()}\`,
      },
    },
    { each: true },
  );
  return (target, key) =>
    [#Type(() => Object), convert, check].forEach((decorate) => decorate(target, key));
}`,

  NestedOrNull: `/** ValidateNested refuses a null item, so it gets a view of the list without them. */
function #NestedOrNull(): PropertyDecorator {
  return (target, key) => {
    const view = \`\${String(key)}[]\`;
    Object.defineProperty(target, view, {
      get(this: object) {
        const list: unknown = Reflect.get(this, key);
        return Array.isArray(list) ? list.map((item: unknown) => item ?? undefined) : undefined;
      },
    });
    #ValidateNested({ each: true })(target, view);
  };
}`,

  AsSent: `/** class-transformer would drop keys such as valueOf, and may turn a list's objects into arrays. */
function #AsSent(): PropertyDecorator {
  const keep = #Transform(({ obj, key }) => Reflect.get(obj, key), { toClassOnly: true });
  return (target, key) => [#Type(() => Object), keep].forEach((decorate) => decorate(target, key));
}`,

  isTextMap: `function #isTextMap(value: unknown): boolean {
  return #isObject(value) && Object.values(value).every((text) => typeof text === 'string');
}`,

  isAnyContent: `function #isAnyContent(content: unknown): boolean {
  if (!#isObject(content)) return typeof content === 'string';
  const { anyAttributes = {}, value, xml, ...rest }: { [key: string]: unknown } = { ...content };
  const texts = [value ?? '', xml ?? ''];
  return (
    #isTextMap(anyAttributes) &&
    texts.every((text) => typeof text === 'string') &&
    (value === undefined || xml === undefined) &&
    Object.keys(rest).length === 0
  );
}`,

  hasLength: `/** XSD counts code points. */
function #hasLength(min: number, max = Infinity): #Test {
  return (value) => {
    if (typeof value !== 'string' || value.length > 2 * max) return false;
    const { length } = Array.from(value);
    return length >= min && length <= max;
  };
}`,

  ifLength: `/** class-validator runs every rule, also on a value that another has refused for its length. */
function #ifLength(min: number, max: number, test: #Test): #Test {
  const fitsLength = #hasLength(min, max);
  return (value) => !fitsLength(value) || test(value);
}`,

  fits: `function #fits(pattern: { test(text: string): boolean }): #Test {
  return (value) => typeof value === 'string' && pattern.test(value);
}`,

  Pattern: `/** One character, a sequence, a choice or a repeat. */
type #Pattern =
  | { test(character: string): boolean }
  | #Pattern[]
  | { either: #Pattern[] }
  | { repeat: #Pattern; min: number; max: number };`,

  inOnePass: `/** Follows all ways through a pattern at once. A RegExp tries each in turn, which can take hours. */
function #inOnePass(pattern: #Pattern): #Test {
  /** How many more turns each repeat around a state may take, the innermost first. */
  type Turns = number[];
  type Takes = { test(character: string): boolean };
  type State = { id: number; next: State[]; takes?: Takes; count?(left: Turns): Turns };
  type Way = [State, Turns];
  /** All the ways at one place in a text. If it is remembered, so is what follows each kind of character. */
  type Step = { ways: Way[]; known?: { tests: Takes[]; after: globalThis.Map<string, Step> } };

  let states = 0;
  const state = (parts: { next: State[]; takes?: Takes; count?(left: Turns): Turns }): State => ({
    id: states++,
    ...parts,
  });
  const classes = new globalThis.Map<string, Takes>();
  const build = (part: #Pattern, next: State): State => {
    if ('test' in part) {
      if (!classes.has(String(part))) classes.set(String(part), part);
      return state({ takes: classes.get(String(part)), next: [next] });
    }
    if ('either' in part) return state({ next: part.either.map((each) => build(each, next)) });
    if (Array.isArray(part)) return part.reduceRight<State>((rest, each) => build(each, rest), next);
    const { repeat, min, max } = part;
    const loop = state({ next: [] });
    let start = loop;
    if (max === Infinity) loop.next = [build(repeat, loop), next];
    else if (max - min === 1) loop.next = [build(repeat, next), next];
    else {
      start = state({ count: (left) => [max - min, ...left], next: [loop] });
      loop.next = [
        state({ count: ([own, ...outer]) => [own - 1, ...outer], next: [build(repeat, loop)] }),
        state({ count: (left) => left.slice(1), next: [next] }),
      ];
    }
    for (let turn = 0; turn < min; turn++) start = build(repeat, start);
    return start;
  };
  const end = state({ next: [] });
  const start = build(pattern, end);

  // Of two ways to one state, the one with more turns left can do all that the other can.
  const covers = (one: Turns, other: Turns): boolean => one.every((turns, at) => turns >= other[at]);
  const reach = (pending: Way[]): Way[] => {
    const reached = new globalThis.Map<State, Turns[]>();
    for (let way; (way = pending.pop()); ) {
      const [at, before] = way;
      const left = at.count?.(before) ?? before;
      const others = reached.get(at);
      if (left.includes(-1) || others?.some((other) => covers(other, left))) continue;
      reached.set(at, others ? [left, ...others.filter((other) => !covers(left, other))] : [left]);
      if (!at.takes) for (const next of at.next) pending.push([next, left]);
    }
    const ways: Way[] = [];
    reached.forEach((all, at) => {
      if (at.takes || at === end) for (const left of all) ways.push([at, left]);
    });
    return ways;
  };
  const take = ({ ways }: Step, character: string): Way[] => {
    const taken: Way[] = [];
    for (const [{ takes, next }, left] of ways) if (takes?.test(character)) taken.push([next[0], left]);
    return reach(taken);
  };

  // Steps are remembered until the room is used up. They hold places in the pattern, and no text.
  const steps = new globalThis.Map<string, Step>();
  let room = ${ROOM};
  const remember = (ways: Way[]): Step => {
    const key = ways.map(([{ id }, left]) => \`\${id}:\${left}\`).sort().join(' ');
    let step = steps.get(key);
    if (!step) {
      const tests = Array.from(new globalThis.Set(ways.flatMap(([{ takes }]) => takes ?? [])));
      steps.set(key, (step = { ways, known: { tests, after: new globalThis.Map() } }));
      room -= ways.length + ${SET_SIZE};
    }
    return step;
  };
  const advance = (step: Step, character: string): Step => {
    if (!step.known) return { ways: take(step, character) };
    let kind = '';
    for (const takes of step.known.tests) kind += takes.test(character) ? '1' : '0';
    let next = step.known.after.get(kind);
    if (next) return next;
    if (room <= 0) return { ways: take(step, character) };
    step.known.after.set(kind, (next = remember(take(step, character))));
    room--;
    return next;
  };

  const first = remember(reach([[start, []]]));
  return (value) => {
    if (typeof value !== 'string') return false;
    let step = first;
    for (const character of value) {
      step = advance(step, character);
      if (step.ways.length === 0) return false;
    }
    return step.ways.some(([at]) => at === end);
  };
}`,

  among: `/** Texts with the same key are spellings of one value. */
function #among(values: readonly unknown[], key = (text: string): string => text): #Test {
  const keyOf = (value: unknown): unknown => (typeof value === 'string' ? key(value) : value);
  let keys: globalThis.Set<unknown> | undefined;
  return (value) => (keys ??= new globalThis.Set(values.map(keyOf))).has(keyOf(value));
}`,

  decimalKey: `function #decimalKey(text: string): string {
  const [whole, fraction = ''] = text.trim().split('.');
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  const digits = \`\${whole.replace(/^[+-]?0*/, '')}.\${fraction.slice(0, end)}\`;
  return whole.startsWith('-') && digits !== '.' ? \`-\${digits}\` : digits;
}`,

  doubleKey: `function #doubleKey(text: string): string {
  return String(Number(text.replace('INF', 'Infinity')));
}`,

  hexKey: `function #hexKey(text: string): string {
  return text.trim().toUpperCase();
}`,

  compare: `/** Below, at or above zero, exactly for decimals of any length. NaN for what is no number. */
function #compare(value: unknown, bound: string): number {
  if (typeof value !== 'string' && typeof value !== 'number') return NaN;
  const text = String(value).trim().replace('INF', 'Infinity');
  if (Number(text) !== Number(bound) || !/^[+-]?[\\d.]+$/.test(text))
    return Number(text) - Number(bound);
  const width = text.length + bound.length;
  const [own, other] = [text, bound].map((decimal) => {
    const [whole, fraction = ''] = decimal.replace(/^[+-]/, '').split('.');
    return whole.padStart(width, '0') + fraction.padEnd(width, '0');
  });
  if (own === other) return 0;
  const isBelow = own > other ? text.startsWith('-') : !bound.startsWith('-');
  return isBelow ? -1 : 1;
}`,

  replaced: `/** The test applies to the text with a space for each tab and line break. */
function #replaced(test: #Test): #Test {
  return (value) => typeof value === 'string' && test(value.replace(/[\\t\\n\\r]/g, ' '));
}`,

  collapsed: `/** The test applies to the text without its outer and repeated blanks. */
function #collapsed(test: #Test): #Test {
  return (value) =>
    typeof value === 'string' && test(value.replace(/[ \\t\\n\\r]+/g, ' ').replace(/^ | $/g, ''));
}`,

  anyReading: `/** In XML, 1 is a text, a number and a boolean, and a union may take it as any of them. */
function #anyReading(test: #Test, booleans = ['true', 'false', '1', '0']): #Test {
  return (value) => {
    if (typeof value === 'object' || value === undefined) return false;
    const text = String(value).trim();
    const truth = booleans.includes(text) ? [text === 'true' || text === '1'] : [];
    const number = /^[+-]?[\\d.]+(e[+-]?\\d+)?$/i.test(text) ? [Number(text)] : [];
    return [value, text, ...truth, ...number].some((reading) => test(reading));
  };
}`,

  items: `function #items(test: #Test, min = 0, max = Infinity): #Test {
  return (value) =>
    Array.isArray(value) &&
    value.length >= min &&
    value.length <= max &&
    value.every((item) => test(item));
}`,

  allOf: `function #allOf(...tests: #Test[]): #Test {
  return (value) => tests.every((test) => test(value));
}`,

  anyOf: `function #anyOf(...tests: #Test[]): #Test {
  return (value) => tests.some((test) => test(value));
}`,
};
