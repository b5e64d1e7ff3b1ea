import { build } from 'esbuild';

const NAMES = 'COLLECTION_STYLE, CORE_SCHEMA, EVENT_ID, SCALAR_STYLE, YAMLException, getScalarValue, parseEvents';

/**
 * An esbuild plugin that puts js-yaml into a ruleset as one string. Spectral parses and analyses every ruleset with
 * Rollup on each run, which takes far longer than V8 takes to evaluate the same code.
 */
export const yamlAsText = {
  name: 'yaml-as-text',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^js-yaml$/ }, ({ path }) => ({ path, namespace: 'text' }));
    onLoad({ filter: /./, namespace: 'text' }, async () => {
      const { outputFiles } = await build({
        stdin: { contents: `export { ${NAMES} } from 'js-yaml';`, resolveDir: '.' },
        bundle: true,
        minify: true,
        globalName: 'yaml',
        target: 'es2020',
        write: false,
      });
      const code = `'use strict';${outputFiles[0].text}return yaml;`;
      return { contents: `export const { ${NAMES} } = new Function(${JSON.stringify(code)})();` };
    });
  },
};
