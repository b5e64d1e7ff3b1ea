// Runs the command twice and saves V8's code cache. V8 compiles a function on its first call, so the cache holds only
// what these runs use.
import path from 'node:path';
import { loadBundle } from '../cli/code-cache.ts';

const { bundle, saveCache } = loadBundle(path.resolve('dist/cli'));
bundle
  .main(['fixtures/faulty/api.yaml'])
  .then(() => bundle.main(['fixtures/clean/api.yaml', '--format', 'json']))
  .then(saveCache);
