import { createRequire } from 'node:module';

interface Packages {
  'spectral-core': typeof import('@stoplight/spectral-core');
  'spectral-parsers': typeof import('@stoplight/spectral-parsers');
  'spectral-ref-resolver': typeof import('@stoplight/spectral-ref-resolver');
  'spectral-runtime': typeof import('@stoplight/spectral-runtime');
  'spectral-ruleset-migrator': typeof import('@stoplight/spectral-ruleset-migrator');
  'spectral-ruleset-bundler': typeof import('@stoplight/spectral-ruleset-bundler');
  'spectral-ruleset-bundler/plugins/builtins': typeof import('@stoplight/spectral-ruleset-bundler/plugins/builtins');
  'spectral-ruleset-bundler/plugins/commonjs': typeof import('@stoplight/spectral-ruleset-bundler/plugins/commonjs');
  'spectral-ruleset-bundler/plugins/stdin': typeof import('@stoplight/spectral-ruleset-bundler/plugins/stdin');
  'spectral-ruleset-bundler/presets/node': typeof import('@stoplight/spectral-ruleset-bundler/presets/node');
}

/** A Spectral package as it is installed. An `import` would give the trimmed core that the build puts in the command. */
export function stock<Name extends keyof Packages>(name: Name): Packages[Name] {
  return createRequire(import.meta.url)(`@stoplight/${name}`);
}
