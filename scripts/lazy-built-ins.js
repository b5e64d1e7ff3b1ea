import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Node's modules that take milliseconds to load, and that a plain lint imports but never uses. */
const LAZY = /^node:(?:child_process|crypto|http|os|worker_threads)$/;

/** An esbuild plugin that loads each of those modules when one of its exports is first used. */
export const lazyBuiltIns = {
  name: 'lazy-built-ins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: LAZY }, ({ path, namespace }) =>
      namespace === 'lazy' ? { path, external: true } : { path, namespace: 'lazy' },
    );
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `for (const name of ${JSON.stringify(Object.keys(require(path)))})
        Object.defineProperty(exports, name, { enumerable: true, get: () => require('${path}')[name] });`,
    }));
  },
};
