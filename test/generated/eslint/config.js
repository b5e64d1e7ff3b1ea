import tseslint from 'typescript-eslint';

export default [
  ...tseslint.configs.strictTypeChecked,
  { languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: process.cwd() } } },
];
