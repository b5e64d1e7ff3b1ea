// The command's main file. bin.ts and scripts load it. Threads run it, as does the copy in a repository, its `cli.cjs`.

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
