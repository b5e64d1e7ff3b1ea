// The entry point of the main bundle. `bin.ts` and the build scripts load it as a module. It runs directly as a worker
// thread, and as `cli.cjs` in a repository's copy.

import { isMainThread } from 'node:worker_threads';
import { main } from './commands/program.ts';
import { start } from './start.ts';
import { serve } from './worker.ts';

export { lint } from './lint.ts';
export { createChecker } from './traffic.ts';
export { main };

if (require.main?.filename === __filename) {
  if (isMainThread) start(main);
  else serve();
}
