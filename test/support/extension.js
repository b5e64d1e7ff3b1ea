import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);

export async function lintAsTheExtension(rulesetFile, contractFile) {
  return (await startExtension(rulesetFile))(contractFile);
}

/**
 * Lints as Spectral's VS Code extension 1.1.4 does. The ruleset is migrated, bundled with the `runtime` preset into an
 * IIFE, and evaluated once, with no `require` and no network. One spectral-core 1.19 serves every lint. Its resolver has
 * the `unsaved` texts before the disk, and a cache that is emptied for each lint. JSON is parsed as YAML.
 */
export async function startExtension(rulesetFile, unsaved = new Map()) {
  const { Document, Ruleset, Spectral } = require('spectral-core-1.19');
  const { Cache, Resolver } = require('@stoplight/json-ref-resolver');
  const { Yaml } = require('@stoplight/spectral-parsers');
  const { migrateRuleset } = require('@stoplight/spectral-ruleset-migrator');
  const { bundleRuleset } = require('@stoplight/spectral-ruleset-bundler');
  const { runtime } = require('@stoplight/spectral-ruleset-bundler/presets/runtime');
  const { commonjs } = require('@stoplight/spectral-ruleset-bundler/plugins/commonjs');
  const { stdin } = require('@stoplight/spectral-ruleset-bundler/plugins/stdin');
  const io = { fs, fetch: (url) => Promise.reject(new Error(`The ruleset asked the network for ${url}`)) };

  const isData = /\.(?:ya?ml|json)$/.test(rulesetFile);
  const entry = isData ? path.join(path.dirname(rulesetFile), '.spectral.js') : rulesetFile;
  const migrated = isData ? [stdin(await migrateRuleset(rulesetFile, { format: 'esm', ...io }), entry)] : [];
  const code = await bundleRuleset(entry, { target: 'runtime', plugins: [...migrated, ...runtime(io), commonjs()] });

  const textOf = async (file) => unsaved.get(file) ?? fs.promises.readFile(file, 'utf8');
  const uriCache = new Cache();
  const resolvers = { file: { resolve: (ref) => textOf(ref.href()) } };
  const spectral = new Spectral({ resolver: new Resolver({ resolvers, uriCache }) });
  spectral.setRuleset(new Ruleset(new Function(`return ${code}`)(), { severity: 'recommended', source: rulesetFile }));
  return async (file) => {
    const document = new Document(await textOf(file), Yaml, file);
    uriCache.purge();
    return spectral.run(document, { ignoreUnknownFormat: true });
  };
}
