import { ReflectionKind } from 'typedoc';
import { descriptionOf, readApi, tagOf } from './api.js';
import { commandHelp } from './command.js';
import { GROUPS, SHARED } from './contents.js';
import {
  code,
  linkTo,
  methodItem,
  optionList,
  parameterList,
  propertyItem,
  signatureOf,
} from './members.js';

/** The `name` that every error has, and the methods that only Nest calls. */
const UNLISTED = [
  'name',
  'configure',
  'intercept',
  'onApplicationShutdown',
  'onModuleInit',
  'transform',
];

/** Not `ts`: the manual's test compiles those blocks as one module, and each of these stands alone. */
const FENCE = '```typescript';

/** The Markdown of docs/reference.md, before Prettier. */
export async function reference() {
  const { exports, byName } = await readApi();
  const listed = GROUPS.flatMap((group) => group.exports);
  for (const { name } of exports)
    if (!listed.includes(name)) throw new Error(`Add ${name} to scripts/docs/contents.js.`);

  return [
    '# Reference',
    '<!-- npm run docs makes this page from the JSDoc in src. Make your changes there. -->',
    'This page lists every export and option of `nestjs-xml` and `nestjs-xml/testing`. Your editor shows\nthe same text on hover. The [error codes](errors.md) and [warning codes](warnings.md) have pages of their own.',
    index(),
    ...GROUPS.flatMap((group) => [
      `## ${group.title}`,
      `See also: ${group.guides}.`,
      ...group.exports.flatMap((name) => [`### ${name}`, ...exportSection(byName.get(name))]),
    ]),
    '## Shared options',
    ...Object.entries(SHARED).flatMap(([name, heading]) => [
      `### ${heading}`,
      descriptionOf(byName.get(name)),
      optionList(byName.get(name)),
    ]),
    '## The import command',
    "See also: [Generate classes from a partner's XSD](import.md). `npx nestjs-xml --help` prints this:",
    `\`\`\`text\n${commandHelp()}\n\`\`\``,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function index() {
  const line = (title, links) => `- **${linkTo(title)}:** ${links.join(', ')}`;
  return [
    ...GROUPS.map((group) =>
      line(
        group.title,
        group.exports.map((name) => linkTo(name, code(name))),
      ),
    ),
    line(
      'Shared options',
      Object.values(SHARED).map((heading) => linkTo(heading)),
    ),
    `- **${linkTo('The import command')}**`,
  ].join('\n');
}

function exportSection(declaration) {
  const { name, signatures } = declaration;
  if (signatures) {
    const [first] = signatures;
    // The last overload is the most general one.
    const signature = block(`function ${signatureOf(signatures.at(-1))};`);
    return [descriptionOf(first), signature, optionsLink(first), ...example(first)];
  }
  const isOptions = name.endsWith('Options');
  return [
    descriptionOf(declaration),
    ...constructorOf(declaration),
    ...example(declaration),
    isOptions ? optionList(declaration) : memberList(declaration),
  ];
}

function optionsLink({ parameters }) {
  const type = parameters.find(({ name }) => name === 'options')?.type;
  return type && `The options are in ${linkTo(type.name, code(type.name))}.`;
}

/** Only a constructor that is described is one for users to call. */
function constructorOf({ name, children }) {
  const [signature] = children.find((each) => each.name === 'constructor')?.signatures ?? [];
  if (!signature?.comment?.summary.length) return [];
  const parameters = signature.parameters.map((each) => each.name + (each.defaultValue ? '?' : ''));
  return [code(`new ${name}(${parameters.join(', ')})`), parameterList(signature)];
}

function memberList({ children }) {
  return children
    .filter(({ name, flags }) => !flags.isInherited && !UNLISTED.includes(name))
    .flatMap((member) => {
      if (member.kindOf(ReflectionKind.Method)) return methodItem(member);
      return member.kindOf(ReflectionKind.Property) ? propertyItem(member) : [];
    })
    .join('\n\n');
}

/** Prettier then removes the space that JSDoc needs after the `@` of a decorator. */
function example(reflection) {
  const text = tagOf(reflection, '@example');
  if (!text) throw new Error(`${reflection.name} has no @example in its JSDoc.`);
  return [text.replace('```ts', FENCE)];
}

function block(text) {
  return `${FENCE}\n${text}\n\`\`\``;
}
