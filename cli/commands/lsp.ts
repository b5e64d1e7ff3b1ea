import { createConnection } from 'vscode-languageserver/node';
import { serve } from '../features/lsp/server.ts';

/** The protocol library ends the process: on `exit`, when the input closes, and when the editor's process is gone. */
export function lsp(): Promise<number> {
  serve(createConnection(process.stdin, process.stdout));
  return new Promise(() => {});
}
