import { Lines, type Range } from '../../../functions/document/lines.ts';
import type { Finding } from '../../engine/finding.ts';
import { decode } from '../../files/encoding.ts';
import { shown } from '../../files/paths.ts';
import type { Workspace } from '../../files/workspace.ts';

// Turns errors into findings. Where the command would print an error and exit, the editor shows a diagnostic.

export function blockingFinding(code: string, source: string, range: Range, message: string): Finding {
  return { code, message, severity: 0, source, path: [], range, subject: message };
}

/** Returns a file's text, or undefined if it cannot be read. */
export function textIn(workspace: Workspace, file: string): string | undefined {
  try {
    return decode(workspace(file)).text;
  } catch {
    return undefined;
  }
}

/**
 * Turns a message such as "known-errors.yaml:3:5: …" into a finding at that position. Returns undefined unless the
 * message starts with one of `files` and that file can be read.
 */
export function findingFromMessage(
  message: string,
  files: readonly string[],
  workspace: Workspace,
): Finding | undefined {
  const file = files.find((one) => message.startsWith(`${shown(one)}:`));
  const text = file && textIn(workspace, file);
  if (!file || text === undefined) return undefined;
  const [place = '', line = 1, column = 1] = /^(?::(\d+))?(?::(\d+))?: /.exec(message.slice(shown(file).length)) ?? [];
  const problem = message.slice(shown(file).length + place.length);
  return blockingFinding(
    'invalid-settings',
    file,
    restOfLine(text, Number(line) - 1, Number(column) - 1),
    sentence(problem),
  );
}

/**
 * Creates a finding about a whole file. It is reported on the `openapi` or `swagger` line, or else on the first line.
 */
export function findingOnContract(code: string, file: string, message: string, workspace: Workspace): Finding {
  const text = textIn(workspace, file) ?? '';
  const key = /(?<=^[ \t{]{0,80})["']?(?:openapi|swagger)\b/m.exec(text);
  const { line, character } = new Lines(text).position(key?.index ?? 0);
  const own = `${shown(file)}: `;
  const problem = message.startsWith(own) ? sentence(message.slice(own.length)) : message;
  return blockingFinding(code, file, restOfLine(text, line, character), problem);
}

/** A minified file is one line, which must not be underlined whole. */
const LONGEST_UNDERLINE = 120;

function restOfLine(text: string, line: number, character: number): Range {
  const lines = new Lines(text);
  const length = Math.min(lines.end(line) - lines.start(line), character + LONGEST_UNDERLINE);
  return { start: { line, character }, end: { line, character: Math.max(character, length) } };
}

function sentence(text: string): string {
  return text.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase());
}
