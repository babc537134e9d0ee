import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import typescript from 'typescript-eslint';

const mayImport = (layer, ...layers) => ({
  sourceTag: `layer:${layer}`,
  onlyDependOnLibsWithTags: layers.map((name) => `layer:${name}`),
});

export default typescript.config(
  { ignores: ['dist', '.nx', '.cache', 'data', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['apps/**/*.{ts,tsx}', 'libs/**/*.ts'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          // Services never import one another: they meet on the bus and in the store.
          depConstraints: [
            mayImport('base', 'base'),
            mayImport('pure', 'base', 'pure'),
            mayImport('io', 'base', 'pure', 'io'),
            mayImport('service', 'base', 'pure', 'io'),
            mayImport('host', 'base', 'pure', 'io', 'service'),
            mayImport('browser', 'base', 'pure'),
          ],
          // Commands load libraries lazily to start fast, while other files import the same ones statically.
          checkDynamicDependenciesExceptions: ['@vitalstream/.*'],
        },
      ],
    },
  },
  {
    files: ['apps/**/*.{ts,tsx}', 'libs/**/*.ts'],
    ignores: ['apps/cli/**', '**/*.spec.ts', '**/testing/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { name: '@vitalstream/datasets', message: 'Only the host imports the data sets. Inject the Catalogue.' },
      ],
    },
  },
);
