import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of src/, each with those that it may import. Imports run one way only. */
const LAYERS = {
  common: [],
  unpromised: [],
  options: ['unpromised'],
  shape: [],
  codec: ['shape'],
  xsd: ['unpromised', 'shape', 'codec'],
  model: ['unpromised', 'shape'],
  route: ['unpromised', 'shape', 'codec', 'model'],
  openapi: ['unpromised', 'shape', 'codec', 'model', 'route'],
  http: ['unpromised', 'shape', 'codec', 'xsd', 'model', 'route'],
  app: ['unpromised', 'shape', 'xsd', 'model', 'route', 'openapi', 'http'],
  decorators: ['unpromised', 'shape', 'codec', 'model', 'route', 'openapi', 'http'],
  page: ['unpromised', 'shape', 'codec'],
  testing: ['shape', 'codec'],
  import: ['shape', 'codec', 'xsd'],
  cli: ['xsd', 'import'],
};
/** Any folder that comes after one of these may import it. */
const SHARED = ['common', 'options'];
const isAbove = (a, b) => Object.keys(LAYERS).indexOf(a) < Object.keys(LAYERS).indexOf(b);
const WITHOUT_NEST = ['common', 'shape', 'codec', 'xsd', 'page', 'testing', 'import', 'cli'];

/** Likewise the folders of src/http, none of which imports the files above them. */
const HTTP_LAYERS = {
  core: [],
  request: ['core'],
  reply: ['core'],
  platform: ['core', 'request', 'reply'],
};

function patternsOf(layer) {
  const allowed = [...SHARED.filter((each) => isAbove(each, layer)), ...LAYERS[layer]];
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  return [
    {
      regex: `^(\\.\\./)+((${others.join('|')})/|(index|xml\\.module|create-xml-codec)\\.js)`,
      message: `src/${layer} may import only: ${allowed.join(', ')}.`,
    },
    WITHOUT_NEST.includes(layer)
      ? { regex: '^(@nestjs/|rxjs)', message: `src/${layer} works without Nest.` }
      : {
          regex: '^@nestjs/([^/]+/|platform-)',
          message: "Use only Nest's public exports, and no platform package.",
        },
  ];
}

const restrict = (folder, patterns) => ({
  files: [`src/${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layering = [
  ...Object.keys(LAYERS).map((layer) => restrict(layer, patternsOf(layer))),
  ...Object.entries(HTTP_LAYERS).map(([folder, allowed]) =>
    restrict(`http/${folder}`, [
      ...patternsOf('http'),
      {
        regex: `^\\.\\./(?!(${['\\.\\.', ...allowed].join('|')})/)`,
        message: `Within src/http, ${folder} may import only: ${allowed.join(', ')}.`,
      },
    ]),
  ),
];

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly' } },
  },
  { files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['src/**', 'sample/**/*.ts', 'bench/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['test/**/*.ts'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':not(AwaitExpression) > CallExpression[callee.object.name="fc"][callee.property.name="assert"]',
          message: 'Await fc.assert, or the test passes before the property is checked.',
        },
      ],
    },
  },
  layering,
);
