import fs from 'node:fs';

/** An esbuild plugin that makes an import ending in `?raw` the file's text, as it is under Vitest. */
export const rawImports = {
  name: 'raw-imports',
  setup({ onLoad }) {
    onLoad({ filter: /./, namespace: 'file' }, ({ path, suffix }) =>
      suffix === '?raw' ? { contents: fs.readFileSync(path), loader: 'text' } : undefined,
    );
  },
};
