import { Lines, type Range } from '../../../functions/document/lines.ts';
import { type Problem, problemOf } from '../../../functions/document/problem.ts';
import type { Finding } from '../../engine/finding.ts';
import { decode } from '../../files/encoding.ts';
import { describeFailure } from '../../files/user-error.ts';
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

/** Returns a finding at the problem's location, or undefined if that file cannot be read. */
export function findingAt({ at, message }: Problem, workspace: Workspace): Finding | undefined {
  const text = textIn(workspace, at.file);
  if (text === undefined) return undefined;
  return blockingFinding(
    'invalid-settings',
    at.file,
    restOfLine(text, at.line ?? 0, at.character ?? 0),
    sentence(message),
  );
}

/** Returns the message for a finding on `file`. It leaves out the name of that file. */
export function messageOn(file: string, error: unknown): string {
  const problem = problemOf(error);
  return problem?.at.file === file && problem.at.line === undefined
    ? sentence(problem.message)
    : describeFailure(error);
}

/**
 * Creates a finding about a whole file. It is reported on the `openapi` or `swagger` line, or else on the first line.
 */
export function findingOnContract(code: string, file: string, message: string, workspace: Workspace): Finding {
  const text = textIn(workspace, file) ?? '';
  const key = /(?<=^[ \t{]{0,80})["']?(?:openapi|swagger)\b/m.exec(text);
  const { line, character } = new Lines(text).position(key?.index ?? 0);
  return blockingFinding(code, file, restOfLine(text, line, character), message);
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
