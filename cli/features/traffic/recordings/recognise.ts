// Which files are recordings, and of which kind.
import path from 'node:path';
import { readLines } from './lines.ts';
import { LogParser } from './log.ts';
import { type Chunks, Unreadable } from './recording.ts';
import { asUtf8, chunksOf, isZip, peek, unpacked } from './stream.ts';

const NAMED_AS_ONE = /(?:\.har(?:\.zip)?|access[._-]log(?:[.-]\d+)?)(?:\.gz)?$/i;
const NAMED_AS_LOG =
  /(?:(?:^|[._-])logs?(?:[._-][\d._-]+|\.txt|\.json|\.old)?|\.(?:jsonl|ndjson|out)|^std(?:out|err))(?:\.(?:gz|bz2|xz|zst))?$/i;
/** A file with such a name may be a log, but may as well be prose that mentions a request. */
const NAMED_AS_TEXT = /(?:\.(?:txt|csv|tsv|gz|\d+)|^[^.]+)$/i;
const OPENS_REPORT = /^\s*\{\s*"(?:collection|run)"\s*:\s*\{/;
const OPENS_LOG = /^\s*\{(?:[^{}]|\{[^{}]*\})*?"log"\s*:\s*\{/;
const HAR_FIELD = /"(?:creator|startedDateTime)"\s*:|"entries"\s*:\s*\[[\s\S]*"(?:request|response)"\s*:/;

/** A file with such a name is always read, so that a broken recording gives an error and is not silently skipped. */
export function isNamedAsRecording(file: string): boolean {
  // macOS keeps a file's attributes under `._name`, and Emacs its lock under `.#name`.
  return NAMED_AS_ONE.test(file) && !/^\.[_#]/.test(path.basename(file));
}

/** Whether a text that starts like this is one JSON document, as opposed to a log. */
export function isDocument(start: string): boolean {
  if (!start.startsWith('{')) return false;
  const [first = '', second] = start.split(/[\r\n]+/, 2);
  if (OPENS_REPORT.test(start) || /^\{\s*(?:$|"(?:l|lo|log|log"\s*:?\s*)?$)/.test(first)) return true;
  // A log in the Elastic Common Schema also has an object under "log".
  if (OPENS_LOG.test(first) && /"log"\s*:\s*\{\s*(?:$|"(?:version|creator|entries|pages|browser|comment)")/.test(first))
    return true;
  if (second?.startsWith('{') || !/^\{\s*"/.test(first)) return false;
  try {
    JSON.parse(first);
    return !second && !hasRequest([first], true);
  } catch {
    // The first line is longer than the text that we have, or it is only the start of a document.
    return (
      (!/^\{\s*"(?:time|method|url|status|headers|body|requestHeaders|log"\s*:\s*)"/.test(first) &&
        !/"(?:request_)?method"/.test(first.slice(0, 1000))) ||
      HAR_FIELD.test(first.slice(0, 1000))
    );
  }
}

/** Sorts a file that was found in a folder or by a glob. An `unknown-log` may be a log, but has no request that we can read. */
export async function kindOf(file: string): Promise<'recording' | 'unknown-log' | 'other'> {
  if (isNamedAsRecording(file)) return 'recording';
  const name = path.basename(file);
  const isLog = NAMED_AS_LOG.test(name) && !name.startsWith('.');
  const otherwise = isLog || (NAMED_AS_TEXT.test(name) && !name.startsWith('.')) ? 'unknown-log' : 'other';
  const stored = chunksOf(file);
  try {
    const raw = await peek(stored);
    const opened = await unpacked(raw);
    if (isZip(opened.head)) {
      const { Archive } = await import('./archive.ts');
      return await Archive.with(opened === raw ? file : opened.chunks, ({ hasHar }) =>
        hasHar ? 'recording' : otherwise,
      );
    }
    const { head, chunks } = await asUtf8(opened);
    const text = head.toString('latin1');
    if (OPENS_LOG.test(text) && HAR_FIELD.test(text)) return 'recording';
    // A Postman collection may start like a report.
    if (OPENS_REPORT.test(text)) return (await contains(chunks, '"executions"')) ? 'recording' : otherwise;
    if (isLog) return (await hasRequestAnywhere(chunks)) ? 'recording' : otherwise;
    // One JSON object with no line break is probably the body of a response. An indented line is probably an example.
    const lines = text.split('\n').slice(0, text.startsWith('{') ? -1 : undefined);
    if (
      hasRequest(
        lines.slice(0, otherwise === 'other' ? 20 : undefined).filter((line) => /^[^\s"#]/.test(line)),
        false,
      )
    )
      return 'recording';
    return /^\{".*\}\r?\n\{"/.test(text) ? 'unknown-log' : otherwise;
  } catch (error) {
    // The file may be a recording, and reading it will report the problem. A damaged file is skipped only if it is not
    // named like an archive, because it is then probably the body of a response.
    return !(error instanceof Unreadable) || /\.(?:zip|gz)$/i.test(file) ? 'recording' : otherwise;
  } finally {
    await stored.return?.();
  }
}

/** `ifUnreadable` is the result for a line that looks like a request but cannot be read. */
function hasRequest(lines: readonly string[], ifUnreadable: boolean): boolean {
  const parser = new LogParser();
  return lines.some((line) => {
    try {
      return parser.parse(line, 1) !== undefined || parser.pairs.requests > 0;
    } catch (error) {
      if (error instanceof Unreadable) return ifUnreadable;
      throw error;
    }
  });
}

/** Reads up to the first line that looks like a request, because a container may print a lot before it serves one. */
async function hasRequestAnywhere(chunks: Chunks): Promise<boolean> {
  let isFound = false;
  async function* untilFound() {
    for await (const chunk of chunks) {
      yield chunk;
      if (isFound) return;
    }
  }
  await readLines(untilFound(), (line) => {
    isFound ||= hasRequest([line], true);
  });
  return isFound;
}

async function contains(chunks: Chunks, text: string): Promise<boolean> {
  let end = '';
  for await (const chunk of chunks) {
    const joined = end + chunk.toString('latin1');
    if (joined.includes(text)) return true;
    end = joined.slice(-text.length);
  }
  return false;
}
