import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const oneWayImports = forbid(['src/**/*.ts'], { regex: '^node:', message: 'The core also runs in browsers.' });

/** The core's files and folders, but for the door to it. */
const CORE = readdirSync(new URL('src', import.meta.url))
  .map((name) => name.replace(/\.ts$/, ''))
  .filter((name) => name !== 'integrations' && name !== 'internal');

/** By how deep a file lies in its integration's folder. */
const oneDoor = ['*/*.ts', '*/*/*.ts', '*/*/*/*.ts'].map((files, depth) =>
  forbid([`src/integrations/${files}`], {
    regex: `^(\\.\\./){${depth + 2}}(${CORE.join('|')})(/|$)`,
    message: 'An integration reaches the core only through src/internal.ts.',
  }),
);

/** Within a layer too. An `import type` loads nothing, and is not counted. */
const noCycles = {
  files: ['src/**/*.ts'],
  plugins: { 'import-x': importX },
  settings: {
    'import-x/extensions': ['.ts'],
    'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts'] })],
  },
  rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
};

export default defineConfig(
  { ignores: ['**/dist/', '**/node_modules/', '**/coverage/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }] },
  },
  { files: ['**/*.{js,cjs}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  // The JSON reader and writer compare code units with the names in `Char`.
  { files: ['src/formats/json/*.ts'], rules: { '@typescript-eslint/no-unsafe-enum-comparison': 'off' } },
  oneWayImports,
  oneDoor,
  noCycles,
);
