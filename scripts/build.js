import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { leanSpectral } from './lean-spectral.js';

const require = createRequire(import.meta.url);
const { dependencies } = require('../package.json');
const presets = fs
  .readdirSync('ruleset/presets')
  .map((file) => path.basename(file, '.ts'))
  .filter((name) => name !== 'index');

fs.rmSync('dist', { recursive: true, force: true });
const builds = await Promise.all([buildCommand(), buildPage(), ...presets.flatMap(buildRulesets)]);
writeTypes();
writeNotices(
  builds.flatMap(({ metafile }) => Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs))),
);
fs.chmodSync('dist/cli/bin.js', 0o755);

/** What every run needs is bundled, for a quick start. The other dependencies are loaded when they are used. */
function buildCommand() {
  return build({
    entryPoints: { bin: 'cli/bin.ts', lint: 'cli/lint.ts', worker: 'cli/engine/worker.ts' },
    outdir: 'dist/cli',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: Object.keys(dependencies).filter((name) => !name.startsWith('@stoplight/')),
    banner: {
      js: "import { createRequire as __require_ } from 'node:module'; const require = __require_(import.meta.url);",
    },
    plugins: [leanSpectral],
    metafile: true,
  });
}

function buildPage() {
  const entryPoints = ['cli/report/page/page.ts', 'cli/report/page/page.css'];
  return build({ entryPoints, outdir: 'dist/report', bundle: true, minify: true, target: 'es2020', metafile: true });
}

/** One self-contained file a preset and module system, in syntax that the extension's old bundler parses. */
function buildRulesets(preset) {
  const ruleset = `createRuleset({ preset: '${preset}' })`;
  const imports = "import { createRuleset, presets } from './ruleset/create.ts';";
  const options = {
    bundle: true,
    platform: 'neutral',
    target: 'es2020',
    external: ['@stoplight/spectral-*'],
    metafile: true,
  };
  const stdin = (contents) => ({ contents, resolveDir: '.' });
  return [
    build({
      ...options,
      stdin: stdin(`${imports} export { createRuleset, presets }; export default ${ruleset};`),
      format: 'esm',
      outfile: `dist/${preset}.mjs`,
    }),
    // Spectral takes `module.exports` itself for the ruleset and rejects keys that it does not know, so the others are not enumerable.
    build({
      ...options,
      stdin: stdin(
        `${imports} module.exports = Object.defineProperties(${ruleset}, { createRuleset: { value: createRuleset }, presets: { value: presets } });`,
      ),
      format: 'cjs',
      outfile: `dist/${preset}.cjs`,
    }),
  ];
}

/** Declares everything, then keeps what the entry points' declarations reach. */
function writeTypes() {
  const compiler = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [compiler, '--noCheck', '--outDir', 'dist/all-types'], { stdio: 'inherit' });
  const wanted = new Set(['ruleset/create', 'cli/lint']);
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

function writeNotices(inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0].replace(/^\w+:/, '') ?? []),
  );
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = fs.readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice)/i.test(file));
    return [
      `${name} ${version} (${license})`,
      ...texts.map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8')),
    ].join('\n\n');
  });
  const head =
    'The files in this folder hold code from the packages below. Parts of @stoplight/spectral-core are left out.';
  fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', [head, ...new Set(notices.sort())].join('\n\n-----\n\n'));
}
