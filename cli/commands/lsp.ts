import { Writable } from 'node:stream';
import { serve } from '../features/lsp/server.ts';
import { describeFailure } from '../files/user-error.ts';
import { note } from '../output/terminal.ts';

export function lsp(): Promise<number> {
  const { stdin, stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // A team's ruleset may print, or fail in a callback. Neither may break the protocol.
  stdout.write = stderr.write.bind(stderr);
  process.on('uncaughtException', (error) => note(describeFailure(error)));
  serve(stdin, new Writable({ write: (chunk, _encoding, done) => void write(chunk, done) }));
  return new Promise(() => {});
}
