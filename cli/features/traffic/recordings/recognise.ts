// Which of the files in a folder are recordings.
import path from 'node:path';
import { hasLogLine } from './access-log.ts';
import { Unreadable } from './recording.ts';
import { asUtf8, chunksOf, isZip, peek, unpacked } from './stream.ts';

const NAMED_AS_ONE = /(?:\.har(?:\.zip)?|\.jsonl|access[._-]log(?:[.-]\d+)?)(?:\.gz)?$/i;
const OPENS_LOG = /^\s*\{(?:[^{}]|\{[^{}]*\})*?"log"\s*:\s*\{/;
const HAR_FIELD = /"(?:creator|startedDateTime)"\s*:|"entries"\s*:\s*\[[\s\S]*"(?:request|response)"\s*:/;

/** A file with such a name is always read, so that a broken recording gives an error and is not silently skipped. */
export function isNamedAsRecording(file: string): boolean {
  // macOS keeps a file's attributes under `._name`, and Emacs its lock under `.#name`.
  return NAMED_AS_ONE.test(file) && !/^\.[_#]/.test(path.basename(file));
}

export async function isRecording(file: string): Promise<boolean> {
  if (isNamedAsRecording(file)) return true;
  const stored = chunksOf(file);
  try {
    const raw = await peek(stored);
    const opened = await unpacked(raw);
    if (isZip(opened.head)) {
      const { Archive } = await import('./archive.ts');
      return await Archive.with(opened === raw ? file : opened.chunks, (archive) => archive.hasHar);
    }
    const text = (await asUtf8(opened)).head.toString('latin1');
    return OPENS_LOG.test(text) ? HAR_FIELD.test(text) : hasLogLine(text);
  } catch (error) {
    // The file may be a recording, and reading it will report the problem. A damaged file is skipped only if it is not
    // named like an archive, because it is then probably the body of a response.
    return !(error instanceof Unreadable) || /\.(?:zip|gz)$/i.test(file);
  } finally {
    await stored.return?.();
  }
}
