import { remember } from '../../../functions/remember.ts';
import { printable } from '../../../functions/text/wording.ts';
import type { Mend } from '../../engine/finding.ts';
import type { Job, Run } from '../../engine/job.ts';
import { runJob } from '../../engine/run.ts';
import { patched } from '../../files/edit/patch.ts';
import { decode } from '../../files/encoding.ts';
import { ParsedFile, parse } from '../../files/parse.ts';
import { relativeTo, shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { saveAll } from '../../files/save.ts';
import { overlaid, readNamed, type Workspace } from '../../files/workspace.ts';

/** One mend can uncover the next, as a required `errors` does its fields. No chain is nearly this long. */
const MOST_ROUNDS = 10;

export interface Fixes {
  /** What is found with the edits in. */
  readonly run: Run;
  readonly mended: number;
  readonly before: ReadonlyMap<string, Buffer>;
  readonly after: ReadonlyMap<string, Buffer>;
  /** Files in which an edit did not read back as intended, and was dropped. */
  readonly resisted: ReadonlySet<string>;
}

/** Mends and lints again until nothing is left to mend, all in memory. */
export async function fixAll(job: Job, first: Run): Promise<Fixes> {
  const before = new Map<string, Buffer>();
  const after = new Map<string, Buffer>();
  const resisted = new Set<string>();
  const workspace = overlaid(after, job.workspace);
  let run = first;
  let mended = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const byFile = new Map<string, Mend[]>();
    for (const { mend } of run.findings)
      if (mend && !resisted.has(mend.file)) remember(byFile, mend.file, () => []).push(mend);
    if (byFile.size === 0) break;
    for (const [file, mends] of byFile) {
      const bytes = readNamed(workspace, file);
      const parsed = parse(file, decode(bytes, job.settings.charset));
      const edited = parsed instanceof ParsedFile ? patched(parsed, mends) : undefined;
      if (!edited) resisted.add(file);
      else {
        remember(before, file, () => bytes);
        after.set(file, edited);
        mended += mends.length;
      }
    }
    run = await runJob({ ...job, workspace });
  }
  return { run, mended, before, after, resisted };
}

export function saveFixes({ before, after }: Fixes, workspace: Workspace): void {
  for (const [file, bytes] of before) {
    if (!readNamed(workspace, file).equals(bytes))
      throw new Refusal(`${shown(file)} changed while it was being fixed, so nothing was written. Run again.`);
  }
  saveAll(after);
}

/** A patch for `git apply`. On a terminal its control characters are spelled out. */
export async function diffOf({ before, after }: Fixes): Promise<string> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import('diff');
  const textOf = (bytes: Buffer) => {
    const { text, mark } = decode(bytes);
    return mark.length > 0 ? `\ufeff${text}` : text;
  };
  const diffs = [...after].map(([file, bytes]) => {
    const name = relativeTo('.', file);
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    return createTwoFilesPatch(
      `a/${name}`,
      `b/${name}`,
      textOf(before.get(file) as Buffer),
      textOf(bytes),
      undefined,
      undefined,
      options,
    );
  });
  return process.stdout.isTTY
    ? diffs
        .join('')
        .replaceAll('\r\n', '\n')
        .replace(/[^\n\t]+/g, printable)
    : diffs.join('');
}
