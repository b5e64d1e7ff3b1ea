// The layers of docs/architecture.md, from the top. A file may import from its own layer and from those below it.
const LAYERS = {
  'entry-points': 'cli/[^/]+$',
  commands: 'cli/commands/',
  features: 'cli/features/',
  output: 'cli/output/',
  project: 'cli/project/',
  engine: 'cli/engine/',
  files: 'cli/files/',
  ruleset: 'ruleset/',
  spectral: 'functions/spectral/',
  baseline: 'functions/baseline/',
  traffic: 'functions/traffic/',
  rules: 'functions/rules/',
  contract: 'functions/contract/|functions/violation[.]ts$',
  registry: 'functions/registry/|functions/(?!violation[.]|remember[.])[^/]+$',
  document: 'functions/document/',
  text: 'functions/text/|functions/remember[.]ts$',
};

const PACKAGES = '(^|/)node_modules/';
const paths = Object.values(LAYERS).map((path) => `^(?:${path})`);
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    // These list what is allowed, so nothing can import from a folder that has no layer, such as test/.
    ...Object.keys(LAYERS).map((name, index) =>
      forbid(
        `${name}-imports-only-from-below`,
        { path: paths[index] },
        { pathNot: [...paths.slice(index), PACKAGES, '^(?:cli/)?[^/]+[.]json$'], dependencyTypesNot: ['core'] },
      ),
    ),
    forbid(
      'features-are-independent',
      { path: '^cli/features/(?!lsp/)([^/]+)' },
      { path: '^cli/features/[^/]+/', pathNot: '^cli/features/$1/' },
    ),
    forbid(
      'lsp-uses-only-five-features',
      { path: '^cli/features/lsp/' },
      { path: '^cli/features/(?!(?:lsp|baseline|explain|fix|generate|registry)/)[^/]+/' },
    ),
    forbid('html-does-not-import-formats', { path: '^cli/output/html/' }, { path: '^cli/output/formats/' }),
    forbid('rules-run-without-node', { path: '^(?:functions|ruleset)/' }, { dependencyTypes: ['core'] }),
    forbid('no-cycles', {}, { circular: true }),
  ],
  options: {
    // The other parser for TypeScript needs the compiler's JavaScript API, which TypeScript 7 does not have.
    parser: 'swc',
    doNotFollow: { path: PACKAGES },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['node', 'import', 'require', 'default'] },
  },
};
