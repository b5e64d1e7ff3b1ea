// What the one built file offers to the command, to its worker threads and to scripts.

export { main } from './commands/program.ts';
export { lint } from './lint.ts';
export { serve } from './worker.ts';
