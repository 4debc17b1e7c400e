import { existsSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The parts of src/, from the top. Each may import only those below it. */
const LAYERS = [
  'integrations',
  'index',
  'serializer',
  'engine',
  'flatten',
  'codecs',
  'keys',
  'session',
  'contract',
  'decorators',
  'metadata',
  'types',
  'formats',
  'text',
  'naming',
  'value-map',
  'options',
  'support',
  'errors',
];

const oneWayImports = LAYERS.slice(1).map((layer, index) => ({
  files: [`src/${layer}.ts`, `src/${layer}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^${existsSync(new URL(`src/${layer}`, import.meta.url)) ? '(\\.\\./)+' : '\\./'}(${LAYERS.slice(0, index + 1).join('|')})(/|$)`,
            message: 'Imports run one way: see docs/architecture.md.',
          },
          { regex: '^node:', message: 'The core also runs in browsers.' },
        ],
      },
    ],
  },
}));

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
  noCycles,
);
