import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

/** For each part, what only it holds: packages by name, and our modules by their path from the project's root. */
const PARTS = JSON.parse(fs.readFileSync('cli/parts.json', 'utf8'));
const APART = Object.values(PARTS).flat();

/**
 * Builds the command's main file and one file for each part, which is read when one of its modules is first imported.
 * A part borrows every module that the main file has too, so classes such as `Refusal` and all state exist once.
 */
export async function buildInParts(entryPoint, outfile, { plugins, ...options }) {
  const buildMain = (links, write) =>
    build({ ...options, entryPoints: [entryPoint], outfile, write, plugins: [links, ...plugins] });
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
        plugins: [linking(isElsewhere, 'module.exports = borrow;')],
      });
    }),
  );
  const links = linking((name) => APART.includes(name), lender([...lent].sort()));
  return [await buildMain(links, true), ...parts];
}

/** An object with a function for each module, which loads it. */
function loaders(names) {
  return `{ ${names.map((name) => `'${name}': () => require('whole:${name}')`).join(', ')} }`;
}

/** The main file's way to a module by its name: in a part, or among those that it lends to parts. */
function lender(lent) {
  const homes = Object.entries(PARTS).flatMap(([part, names]) => names.map((name) => [name, `./${part}.cjs`]));
  return `const homes = ${JSON.stringify(Object.fromEntries(homes))};
    const lent = ${loaders(lent.filter((name) => !APART.includes(name)))};
    const parts = {};
    const borrow = (name, home = homes[name]) => (home ? (parts[home] ??= require(home)(borrow)) : lent)[name]();
    module.exports = borrow;`;
}

/** An esbuild plugin that hands those of our own imports that are in another file to the code in `borrow`. */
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
      // By `import`, so that a package with two builds gives the one that our sources get.
      onLoad({ filter: /./, namespace: 'whole' }, ({ path: name }) => ({
        contents: `export * as all from '${name.endsWith('.ts') ? './' : ''}${name}';`,
        resolveDir: '.',
      }));
    },
  };
}
