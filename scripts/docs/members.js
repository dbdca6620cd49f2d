// Markdown for what is inside an export: its signatures, options, properties and methods.
import { alternativesOf, descriptionOf, propertiesOf, tagOf } from './api.js';
import { SHARED } from './contents.js';

/** A type with more alternatives than this is not spelled out. */
const MAX_ALTERNATIVES = 10;

export const code = (text) => `\`${text}\``;
export const linkTo = (heading, text = heading) =>
  `[${text}](#${heading.toLowerCase().replaceAll(' ', '-')})`;

export function signatureOf(signature) {
  const parameters = signature.parameters.map(({ name, flags, type, defaultValue }) => {
    const isOptional = flags.isOptional || defaultValue !== undefined;
    return `${flags.isRest ? '...' : ''}${name}${isOptional ? '?' : ''}: ${type}`;
  });
  const generics = signature.typeParameters?.map((each) => each.name).join(', ');
  return tidy(
    `${signature.name}${generics ? `<${generics}>` : ''}(${parameters.join(', ')}): ${signature.type}`,
  );
}

/** TypeDoc uses double quotes, and fills in the default type arguments that the source leaves out. */
function tidy(type) {
  return type.replace(/<(any|any, any|ArrayBufferLike)>/g, '').replaceAll('"', "'");
}

/** A list of an interface's options. Those that have a shared heading are only linked to. */
export function optionList(declaration) {
  const shared = sharedBasesOf(declaration);
  const elsewhere = new Set(shared.flatMap((base) => base.children.map(({ name }) => name)));
  const all = declaration.children ?? alternativesOf(declaration.type).flatMap(propertiesOf);
  const own = all.filter(({ name }) => !elsewhere.has(name));
  const links = shared.map((base) => {
    const names = base.children.filter(({ inheritedFrom }) => !inheritedFrom);
    return `- ${linkTo(SHARED[base.name])}: ${names.map(({ name }) => code(name)).join(', ')}`;
  });
  const list = own.map((option) => propertyItem(option, { needsDefault: option.flags.isOptional }));
  return [...list, ...(links.length > 0 ? ['These apply too:', links.join('\n')] : [])].join(
    '\n\n',
  );
}

function sharedBasesOf({ extendedTypes = [] }) {
  return extendedTypes
    .map(({ reflection }) => reflection)
    .filter((base) => base && base.name in SHARED)
    .flatMap((base) => [base, ...sharedBasesOf(base)]);
}

export function propertyItem(property, { needsDefault = false, prefix = '' } = {}) {
  const fallback = tagOf(property, '@defaultValue');
  if (needsDefault && !fallback)
    throw new Error(`${property.getFriendlyFullName()} has no @defaultValue in its JSDoc.`);
  const { type } = property;
  const name = prefix + property.name;
  const heading = SHARED[type.name];
  const typeText = heading ? `see ${linkTo(heading)}` : code(typeTextOf(type));
  const title = `**${code(name)}**: ${typeText}.${fallback && ` Default: ${fallback}.`}`;
  const nested = heading ? [] : nestedItems(type, name);
  return listItem(title, [descriptionOf(property), nested.join('\n')]);
}

function nestedItems(type, name) {
  if (type.name === 'Record') return nestedItems(type.typeArguments[1], `${name}[name]`);
  return alternativesOf(type)
    .flatMap(propertiesOf)
    .map((property) => {
      const fallback = tagOf(property, '@defaultValue');
      const text = `${descriptionOf(property)}${fallback && ` Default: ${fallback}.`}`;
      return `- ${code(`${name}.${property.name}`)} (${code(typeTextOf(property.type))}): ${text.replaceAll('\n', '\n  ')}`;
    });
}

function typeTextOf(type) {
  const alternatives = alternativesOf(type);
  if (alternatives.length > MAX_ALTERNATIVES) return type.name ?? 'string';
  const texts = alternatives.map((each) => {
    const keys = propertiesOf(each).map(({ name, flags }) => name + (flags.isOptional ? '?' : ''));
    if (keys.length > 0) return `{ ${keys.join(', ')} }`;
    if (each.operator === 'readonly') return typeTextOf(each.target);
    if (each.name === 'Record') return `Record<${each.typeArguments.map(typeTextOf).join(', ')}>`;
    if (each.type === 'reflection' && alternatives.length > 1) return `(${each})`;
    if (each.type !== 'array') return String(each);
    const item = typeTextOf(each.elementType);
    return item.includes(' | ') ? `(${item})[]` : `${item}[]`;
  });
  return tidy(texts.join(' | '));
}

/** Of several overloads it shows one: the first that describes its parameters, or else the first. */
export function methodItem(method) {
  const signature = method.signatures.find(describesParameters) ?? method.signatures[0];
  const throws = tagOf(signature, '@throws');
  return listItem(`**${code(signatureOf(signature))}**`, [
    descriptionOf(signature) + (throws && `\n\nIt throws ${throws}`),
    parameterList(signature),
  ]);
}

function describesParameters({ parameters }) {
  return parameters.some(({ comment }) => comment);
}

export function parameterList({ parameters }) {
  return parameters
    .filter(({ comment }) => comment)
    .map((each) => `- ${code(each.name)}: ${descriptionOf(each).replaceAll('\n', '\n  ')}`)
    .join('\n');
}

function listItem(title, blocks) {
  return `- ${title}\\\n${blocks.filter(Boolean).join('\n\n')}`.replaceAll('\n', '\n  ');
}
