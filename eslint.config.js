import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of src/, each with those that it may import. Imports run one way only. */
const LAYERS = {
  unpromised: [],
  shape: [],
  codec: ['shape'],
  xsd: ['unpromised', 'shape', 'codec'],
  model: ['unpromised', 'shape'],
  route: ['unpromised', 'shape', 'model'],
  openapi: ['unpromised', 'shape', 'codec', 'model', 'route'],
  http: ['unpromised', 'shape', 'codec', 'xsd', 'model', 'route', 'openapi'],
  decorators: ['unpromised', 'shape', 'model', 'route', 'openapi', 'http'],
  testing: ['shape', 'codec', 'route'],
  cli: ['xsd'],
};
const WITHOUT_NEST = ['shape', 'codec', 'xsd', 'testing', 'cli'];

const layering = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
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
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly' } },
  },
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
    },
  },
  layering,
);
