import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import noImportCycles from './.ci/no-import-cycles.mjs';

const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

/** The core's files and folders, from the top. Each may import only those below it. */
const LAYERS = [
  'index',
  'serializer',
  'engine',
  'registry',
  'check-contracts',
  'resolve',
  't-object',
  't',
  'flatten',
  'unions',
  'features',
  'classes',
  'members',
  'types',
  'decorators',
  'sources',
  'session',
  'formats',
  'options',
  'support',
];

const oneWayImports = LAYERS.flatMap((layer, index) => {
  const above = ['integrations', 'internal', ...LAYERS.slice(0, index)].join('|');
  const rules = (prefix) => [
    { regex: `^${prefix}(${above})(/|$)`, message: 'Imports run one way: see docs/architecture.md.' },
    { regex: '^node:', message: 'The core also runs in browsers.' },
  ];
  return [
    forbid([`src/${layer}.ts`], ...rules('\\./')),
    forbid([`src/${layer}/*.ts`], ...rules('\\.\\./')),
    forbid([`src/${layer}/*/*.ts`], ...rules('\\.\\./\\.\\./')),
  ];
});

/** By how deep a file lies in its integration's folder. */
const oneDoor = ['*/*.ts', '*/*/*.ts', '*/*/*/*.ts'].map((files, depth) =>
  forbid([`src/integrations/${files}`], {
    regex: `^(\\.\\./){${depth + 2}}(${LAYERS.join('|')})(/|$)`,
    message: 'An integration reaches the core only through src/internal.ts.',
  }),
);

const noCycles = {
  files: ['src/**/*.ts'],
  plugins: { local: { rules: { 'no-import-cycles': noImportCycles } } },
  rules: { 'local/no-import-cycles': 'error' },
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
  // These compare code units with the names in `Char`.
  {
    files: ['src/formats/json/*.ts', 'src/integrations/nestjs/request/same-json.ts'],
    rules: { '@typescript-eslint/no-unsafe-enum-comparison': 'off' },
  },
  oneWayImports,
  oneDoor,
  noCycles,
);
