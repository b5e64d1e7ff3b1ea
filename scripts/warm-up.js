// V8 compiles a function when it is first called, so the code cache is saved after the usual runs.
import path from 'node:path';
import { loadBundle } from '../cli/code-cache.ts';

const { bundle, saveCache } = loadBundle(path.resolve('dist/cli'));
bundle
  .main(['fixtures/faulty/api.yaml'])
  .then(() => bundle.main(['fixtures/clean/api.yaml', '--format', 'json']))
  .then(saveCache);
