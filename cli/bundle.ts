// What the one built file offers to the command, to its worker threads and to scripts.
export { serve } from './engine/worker.ts';
export { lint } from './lint.ts';
export { main } from './program.ts';
