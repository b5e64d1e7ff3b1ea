import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { asciiSource } from './ascii-source.js';
import { writeCopyTexts } from './copy-texts.js';
import { lazyBuiltIns } from './lazy-built-ins.js';
import { leanSpectral } from './lean-spectral.js';
import { noticesOf } from './notices.js';
import { packedYaml } from './packed-yaml.js';
import { buildInParts } from './parts.js';
import { writeRegistrySchema } from './registry-schema.js';
import { rulesetAsText } from './ruleset-as-text.js';

const require = createRequire(import.meta.url);
const presets = fs
  .readdirSync('ruleset/presets')
  .map((file) => path.basename(file, '.ts'))
  .filter((name) => name !== 'index');

fs.rmSync('dist', { recursive: true, force: true });
const builds = (await Promise.all([buildCommand(), buildRulesets(), buildProjectRuleset()])).flat();
await writeRegistrySchema();
writeTypes();
writeNotices();
writeCopyTexts();

/**
 * Builds the command as CommonJS, which starts faster than ES modules. It bundles every package, except the Spectral
 * that runs a team's other rules.
 */
async function buildCommand() {
  const options = { bundle: true, format: 'cjs', platform: 'node', target: 'node20' };
  const page = await buildPage();
  const [script, style] = page.outputFiles.map(({ text }) => text);
  const built = await buildInParts('cli/bundle.ts', 'dist/cli/bundle.cjs', {
    ...options,
    minify: true,
    mainFields: ['module', 'main'],
    // Cached code cannot call import(), so it becomes require().
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__filename', BUILT_PAGE: JSON.stringify({ script, style }) },
    plugins: [lazyBuiltIns, leanSpectral, packedYaml],
    metafile: true,
  });
  fs.writeFileSync('dist/cli/bundle.cjs', asciiSource(fs.readFileSync('dist/cli/bundle.cjs', 'utf8')));
  await build({ ...options, entryPoints: ['cli/bin.ts'], outfile: 'dist/cli/bin.cjs', minify: true });
  fs.chmodSync('dist/cli/bin.cjs', 0o755);
  fs.writeFileSync('dist/cli/lint.js', "import bundle from './bundle.cjs';\nexport const { lint } = bundle;\n");
  fs.writeFileSync(
    'dist/cli/traffic.js',
    "import bundle from './bundle.cjs';\nexport const { createChecker } = bundle;\n",
  );

  const { outputFiles } = await build({ ...options, entryPoints: ['scripts/warm-up.js'], write: false });
  execFileSync(process.execPath, ['-'], { input: outputFiles[0].text, stdio: ['pipe', 'ignore', 'inherit'] });
  return [page, ...built];
}

function buildPage() {
  const entryPoints = ['cli/output/html/page/page.ts', 'cli/output/html/page/page.css'];
  return build({
    entryPoints,
    outdir: 'dist',
    write: false,
    bundle: true,
    minify: true,
    target: 'es2020',
    metafile: true,
  });
}

/**
 * Builds a self-contained ruleset for each preset and module system, in syntax that the old bundler in Spectral's VS
 * Code extension can parse.
 */
async function buildRulesets() {
  const built = await rulesetAsText('ruleset/create.ts');
  const body = `const formats = { oas2, oas3 };\nconst { createRuleset, presets } = ${built.expression};`;
  fs.mkdirSync('dist', { recursive: true });
  for (const preset of presets) {
    const ruleset = `createRuleset({ preset: '${preset}' })`;
    fs.writeFileSync(
      `dist/${preset}.mjs`,
      `import { oas2, oas3 } from "@stoplight/spectral-formats";\n${body}\nexport { createRuleset, presets };\nexport default ${ruleset};\n`,
    );
    // Spectral treats `module.exports` as the ruleset and rejects unknown keys, so our extra exports are not
    // enumerable.
    fs.writeFileSync(
      `dist/${preset}.cjs`,
      `const { oas2, oas3 } = require("@stoplight/spectral-formats");\n${body}\nmodule.exports = Object.defineProperties(${ruleset}, { createRuleset: { value: createRuleset }, presets: { value: presets } });\n`,
    );
  }
  return built;
}

/** The ruleset that follows the settings file. */
async function buildProjectRuleset() {
  const built = await rulesetAsText('ruleset/project.ts');
  fs.mkdirSync('dist', { recursive: true });
  fs.writeFileSync(
    'dist/project.mjs',
    `import { oas2, oas3 } from "@stoplight/spectral-formats";\nconst formats = { oas2, oas3 };\nexport default ${built.expression}.projectRuleset();\n`,
  );
  return built;
}

/** Generates type declarations for all files, and keeps only those that the public entry points import. */
function writeTypes() {
  const compiler = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [compiler, '--noCheck', '--outDir', 'dist/all-types'], { stdio: 'inherit' });
  const wanted = new Set(['ruleset/create', 'cli/lint', 'cli/traffic']);
  for (const name of wanted) {
    const text = fs
      .readFileSync(`dist/all-types/${name}.d.ts`, 'utf8')
      .replace(/(['"])(\.[^'"]*)\.ts\1/g, (_, quote, target) => {
        wanted.add(path.posix.join(name, '..', target));
        return `${quote}${target}.js${quote}`;
      });
    fs.mkdirSync(path.dirname(`dist/types/${name}`), { recursive: true });
    fs.writeFileSync(`dist/types/${name}.d.ts`, text);
  }
  fs.rmSync('dist/all-types', { recursive: true });

  const from = "'./types/ruleset/create.js'";
  for (const preset of presets) {
    fs.writeFileSync(
      `dist/${preset}.d.mts`,
      `import type { GuardiaRuleset } from ${from};\nexport * from ${from};\ndeclare const ruleset: GuardiaRuleset;\nexport default ruleset;\n`,
    );
    fs.writeFileSync(
      `dist/${preset}.d.cts`,
      `import type * as api from ${from} with { 'resolution-mode': 'import' };\ndeclare const ruleset: api.GuardiaRuleset & typeof api;\nexport = ruleset;\n`,
    );
  }
}

function writeNotices() {
  const head =
    'The files in this folder hold code from the packages below. Parts of @stoplight/spectral-core are left out.';
  fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(head, builds));
}
