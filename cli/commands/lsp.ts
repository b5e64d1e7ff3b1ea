import { Writable } from 'node:stream';
import { serve } from '../features/lsp/server.ts';
import { describeFailure } from '../files/user-error.ts';
import { note } from '../output/terminal.ts';

/** Runs the language server on standard input and output. The server ends the process, so this never resolves. */
export function lsp(): Promise<number> {
  const { stdin, stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // The protocol owns stdout. A team's ruleset may print or throw in a callback, so both go to stderr.
  stdout.write = stderr.write.bind(stderr);
  process.on('uncaughtException', (error) => note(describeFailure(error)));
  serve(stdin, new Writable({ write: (chunk, _encoding, done) => void write(chunk, done) }));
  return new Promise(() => {});
}
