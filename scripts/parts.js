import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { rawImports } from './raw-imports.js';

/**
 * A part is a separate bundle file that is loaded on demand. This maps each part to its contents: packages by name, and
 * our modules by their path from the project's root.
 */
const PARTS = JSON.parse(fs.readFileSync('cli/parts.json', 'utf8'));
const APART = Object.values(PARTS).flat();

/**
 * Builds the command's main file and one file for each part, which is read when one of its modules is first imported.
 * If the main file also has a module, the part borrows it from there, so that classes such as `UserError` and all
 * module state exist only once.
 */
export async function buildInParts(entryPoint, outfile, { plugins, ...options }) {
  const buildMain = (links, write) =>
    build({ ...options, entryPoints: [entryPoint], outfile, write, plugins: [links, rawImports, ...plugins] });
  const inMain = new Set(APART);
  await buildMain(
    linking((name) => inMain.add(name) && APART.includes(name), lender([])),
    false,
  );

  const lent = new Set();
  const parts = await Promise.all(
    Object.entries(PARTS).map(([part, names]) => {
      const isElsewhere = (name) => inMain.has(name) && !names.includes(name) && lent.add(name);
      return build({
        ...options,
        stdin: { contents: `module.exports = ${loaders(names)};`, resolveDir: '.', sourcefile: part },
        outfile: path.join(path.dirname(outfile), `${part}.cjs`),
        banner: { js: 'module.exports = (borrow) => { const module = {};' },
        footer: { js: 'return module.exports; };' },
        plugins: [linking(isElsewhere, 'module.exports = borrow;'), rawImports],
      });
    }),
  );
  const links = linking((name) => APART.includes(name), lender([...lent].sort()));
  return [await buildMain(links, true), ...parts];
}

/** Generates the code of an object that maps each module's name to a function that loads it. */
function loaders(names) {
  return `{ ${names.map((name) => `'${name}': () => require('whole:${name}')`).join(', ')} }`;
}

/**
 * Generates the main file's `borrow(name)` function. It loads a module from the part that holds it, or from the modules
 * that the main file lends to parts.
 */
function lender(lent) {
  const homes = Object.entries(PARTS).flatMap(([part, names]) => names.map((name) => [name, `./${part}.cjs`]));
  return `const homes = ${JSON.stringify(Object.fromEntries(homes))};
    const lent = ${loaders(lent.filter((name) => !APART.includes(name)))};
    const parts = {};
    const borrow = (name, home = homes[name]) => (home ? (parts[home] ??= require(home)(borrow)) : lent)[name]();
    module.exports = borrow;`;
}

/** An esbuild plugin that redirects our imports of modules in another bundle file to the `borrow` function. */
function linking(isElsewhere, borrow) {
  return {
    name: 'parts',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^borrow:$/ }, () => ({ path: 'borrow', namespace: 'borrow' }));
      onResolve({ filter: /^whole:/ }, (found) => ({ path: found.path.slice('whole:'.length), namespace: 'whole' }));
      onResolve({ filter: /./ }, ({ path: specifier, importer, resolveDir, namespace, kind }) => {
        const isOurs = namespace === 'whole' || importer.endsWith('.ts');
        if (!isOurs || kind === 'entry-point' || specifier.startsWith('node:')) return undefined;
        const name = specifier.startsWith('.')
          ? path.relative('.', path.resolve(resolveDir, specifier)).replaceAll(path.sep, '/')
          : specifier;
        return !name.endsWith('.json') && isElsewhere(name) ? { path: name, namespace: 'borrowed' } : undefined;
      });
      onLoad({ filter: /./, namespace: 'borrow' }, () => ({ contents: borrow }));
      onLoad({ filter: /./, namespace: 'borrowed' }, ({ path: name }) => ({
        contents: `const all = require('borrow:')('${name}').all; module.exports = ${name.endsWith('.ts') ? 'all' : 'all.default ?? all'};`,
      }));
      // Use `import`, so that a package with both ESM and CommonJS builds resolves as it does in our sources.
      onLoad({ filter: /./, namespace: 'whole' }, ({ path: name }) => ({
        contents: `export * as all from '${name.endsWith('.ts') ? './' : ''}${name}';`,
        resolveDir: '.',
      }));
    },
  };
}
