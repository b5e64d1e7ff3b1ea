import fs from 'node:fs';

const STAND_INS = {
  // Ruleset validation is not needed: this copy only gets rulesets that the command built or checked itself. Any other
  // goes to the installed Spectral.
  'spectral-core/dist/ruleset/validation/index.js': 'exports.assertValidRuleset = () => {};',
  'spectral-core/dist/ruleset/validation/assertions.js': 'exports.assertValidRule = () => {};',
  'spectral-core/dist/ruleset/function.js': '',
  // The command brings its own parser and resolver, and takes findings before they reach the message templates.
  'spectral-parsers/dist/index.js': '',
  'spectral-ref-resolver/dist/index.js': '',
  'spectral-runtime/dist/fetch.js': '',
  'spectral-runtime/dist/reader.js': '',
  'spectral-core/dist/runner/utils/message.js': '',
};

/**
 * An esbuild plugin that leaves out of the command's copy of spectral-core what it never calls. Loading those parts, and
 * validating a ruleset with them, takes several times as long as linting a small contract.
 */
export const leanSpectral = {
  name: 'lean-spectral',
  setup(build) {
    const unused = new Set(Object.keys(STAND_INS));
    build.onLoad({ filter: /@stoplight[\\/]spectral-.*\.js$/ }, ({ path }) => {
      const name = path.replaceAll('\\', '/').split('@stoplight/').at(-1);
      unused.delete(name);
      return { contents: STAND_INS[name] ?? withLodashParts(fs.readFileSync(path, 'utf8')) };
    });
    build.onLoad({ filter: /@stoplight[\\/]json[\\/]index\.es\.js$/ }, ({ path }) => ({
      contents: withLodashImports(fs.readFileSync(path, 'utf8')),
    }));
    // All our rules use `given: '$'`, so Spectral never needs its fallback JSONPath engines.
    build.onResolve({ filter: /^(?:nimma\/fallbacks|jsonpath-plus)$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    build.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
    build.onEnd(() => ({
      errors: [...unused].map((name) => ({ text: `Spectral no longer has ${name}; update lean-spectral.js.` })),
    }));
  },
};

function withLodashParts(code) {
  const names = new Set([...code.matchAll(/lodash_1\.(\w+)/g)].map(([, name]) => name));
  return code.replace(
    'require("lodash")',
    `{ ${[...names].map((name) => `${name}: require("lodash/${name}")`).join(', ')} }`,
  );
}

/** Turns `import { get as t } from "lodash"` into `import t from "lodash/get"`, so that the rest is not bundled. */
function withLodashImports(code) {
  return code.replace(/import\s*\{([^}]*)\}\s*from\s*"lodash";/, (_, names) =>
    names.replace(/(\w+) as (\w+),?/g, 'import $2 from "lodash/$1";'),
  );
}
