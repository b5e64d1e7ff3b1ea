import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import type * as Bundle from './bundle.ts';

/**
 * Loads the built command with the bytecode that the build saved for it, which spares a short run a sixth of its time.
 * On another Node or machine there is no such file, or V8 rejects it, and the source is compiled as usual.
 */
export function loadBundle(folder: string): { bundle: typeof Bundle; saveCache: () => void } {
  const filename = path.join(folder, 'bundle.cjs');
  const cache = path.join(folder, `bundle.${process.versions.v8}-${process.platform}-${process.arch}.cache`);
  const script = new vm.Script(`(function (module, require, __filename) {${fs.readFileSync(filename, 'utf8')}\n})`, {
    filename,
    ...(fs.existsSync(cache) && { cachedData: fs.readFileSync(cache) }),
  });
  const module = { exports: {} as typeof Bundle };
  script.runInThisContext()(module, createRequire(filename), filename);
  return { bundle: module.exports, saveCache: () => fs.writeFileSync(cache, script.createCachedData()) };
}
