import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);

/**
 * Lints as Spectral's VS Code extension does: the ruleset is migrated, bundled with the `runtime` preset into an IIFE,
 * and evaluated with no `require` and no network. It ships spectral-core 1.19.
 */
export async function lintAsTheExtension(rulesetFile, contractFile) {
  const { Document, Ruleset, Spectral } = require('spectral-core-1.19');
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

  const spectral = new Spectral();
  spectral.setRuleset(new Ruleset(new Function(`return ${code}`)(), { severity: 'recommended', source: rulesetFile }));
  const document = new Document(
    fs.readFileSync(contractFile, 'utf8'),
    require('@stoplight/spectral-parsers').Yaml,
    contractFile,
  );
  return spectral.run(document, { ignoreUnknownFormat: true });
}
