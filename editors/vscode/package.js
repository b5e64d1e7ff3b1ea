// Builds the extension in dist/, with the built command as its server, and packs it as a .vsix in the repository's
// root.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { noticesOf } from '../../scripts/notices.js';

const root = path.resolve(import.meta.dirname, '../..');
const read = (file) => fs.readFileSync(file, 'utf8');
const { name, version } = JSON.parse(read(path.join(root, 'package.json')));

process.chdir(import.meta.dirname);
fs.rmSync('dist', { recursive: true, force: true });
const client = await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: ['extension.ts'],
  outfile: 'dist/extension.cjs',
  bundle: true,
  minify: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
});

const { devDependencies, ...manifest } = JSON.parse(read('package.json'));
write('package.json', JSON.stringify({ ...manifest, version }, null, 2));
write('README.md', read('README.md'));
write('LICENSE.txt', read(path.join(root, 'LICENSE')));
write(
  'THIRD-PARTY-NOTICES.txt',
  noticesOf('extension.cjs holds code from the packages below. server/LICENSE.txt names those of the server.', [
    client,
  ]),
);
for (const [file, content] of await serverFiles()) if (!file.startsWith('.git')) write(`server/${file}`, content);

// Each rule gets a file of its own, for VS Code's Markdown preview.
for (const page of read('dist/server/rules.md').split('<!-- page -->\n').slice(1))
  write(`rules/${/^# (.+)/.exec(page)[1]}.md`, page.replace(/\]\(#([a-z\d-]+)\)/g, ']($1.md)'));

await createVSIX({
  cwd: path.resolve('dist'),
  packagePath: path.join(root, `${name}-${version}.vsix`),
  dependencies: false,
  allowMissingRepository: true,
});

/**
 * Returns the self-contained copy of the command that `init` writes. Node 20 cannot import TypeScript, so the module
 * that lists those files is bundled first.
 */
async function serverFiles() {
  const source = path.join(root, 'cli/features/init/copy.ts');
  const { outputFiles } = await build({
    entryPoints: [source],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(source)) },
  });
  const { copyFiles } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return copyFiles();
}

function write(file, content) {
  fs.mkdirSync(path.dirname(`dist/${file}`), { recursive: true });
  fs.writeFileSync(`dist/${file}`, content);
}
