import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import type * as Bundle from './bundle.ts';

/**
 * Loads the built command with the bytecode that the build saved for it, which makes a short run about a sixth faster.
 * On another version of Node or another platform the cache is missing or rejected, and V8 compiles the source as usual.
 */
export function loadBundle(folder: string): { bundle: typeof Bundle; saveCache: () => void } {
  // V8 rejects a cache that was made under other flags. These two have done their work once the heap exists.
  if (process.execArgv.some((flag) => flag.startsWith('--initial-old-space-size=')))
    require('node:v8').setFlagsFromString('--initial-old-space-size=0 --min-semi-space-size=0');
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
