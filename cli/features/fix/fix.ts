import { pointerOf } from '../../../functions/document/node.ts';
import { decodePercent } from '../../../functions/document/uri.ts';
import { remember } from '../../../functions/remember.ts';
import { printable } from '../../../functions/text/wording.ts';
import { type Finding, identityOf, isBlocking } from '../../engine/finding.ts';
import type { Job, Run } from '../../engine/job.ts';
import { LinkedFiles } from '../../engine/linked-files.ts';
import { type MayRefer, mayReferAmong } from '../../engine/refs.ts';
import { runJob } from '../../engine/run.ts';
import { unifiedDiff } from '../../files/edit/diff.ts';
import { patched } from '../../files/edit/patch.ts';
import { decode } from '../../files/encoding.ts';
import { ParsedFile, parse } from '../../files/parse.ts';
import { realPath, relativeTo } from '../../files/paths.ts';
import { readNamed, type Workspace } from '../../files/workspace.ts';
import { save } from '../../files/write/save.ts';
import type { ComponentsOutput } from '../../project/components/output.ts';
import { planFixes } from './plan.ts';
import { type Regenerated, regenerate } from './regenerate.ts';
import { editsByFile, type Fixable, nextRound, removes } from './round.ts';

/** One fix can lead to another: once `errors` is required, its fields are reported. Real chains are far shorter. */
const MAX_ROUNDS = 30;

export interface Fixes {
  /** The result of linting the fixed files. */
  readonly run: Run;
  readonly fixed: number;
  /** The findings whose fix removed a response. */
  readonly removals: readonly Fixable[];
  // The content of each changed file, by path.
  readonly before: ReadonlyMap<string, Buffer>;
  readonly after: ReadonlyMap<string, Buffer>;
  /** The components file, if a fix refers to it and it was missing or out of date. */
  readonly regenerated: Regenerated | undefined;
  /** The files whose edits were dropped, because the edited text did not parse to the intended data. */
  readonly uneditableFiles: ReadonlySet<string>;
}

export interface FixSelection {
  readonly unsafe?: boolean | undefined;
  /** The ids of the rules whose findings are fixed; all rules by default. */
  readonly only?: readonly string[] | undefined;
  /** A fix that would edit one of these files is not made. */
  readonly readOnlyFiles?: ReadonlySet<string>;
  /** Whether to distrust the first run's fixes, because the files may have changed since. */
  readonly lintsAgain?: boolean;
  readonly output?: ComponentsOutput | undefined;
}

/** Checks the contracts in a workspace, and returns findings with their fixes. New references must pass `mayRefer`. */
export type FixCheck = (workspace: Workspace, mayRefer: MayRefer) => Promise<Run>;

/** Applies fixes and lints again, in rounds, until nothing fixable is left. It writes no file; `saveFixes` does. */
export function fixAll(job: Job, first: Run, selection: FixSelection = {}): Promise<Fixes> {
  const lint: FixCheck = (workspace, mayRefer) =>
    runJob({
      ...job,
      workspace,
      planner: selection.unsafe
        ? (contract, files) => planFixes(contract, files, { mayRefer, output: selection.output })
        : job.planner,
    });
  return fixInRounds(lint, job, first, selection);
}

/** Like `fixAll`, for the findings of any check. */
export async function fixInRounds(
  check: FixCheck,
  job: Pick<Job, 'workspace' | 'settings'>,
  first: Run,
  { unsafe = false, only, readOnlyFiles, lintsAgain, output }: FixSelection,
): Promise<Fixes> {
  const links = new LinkedFiles(first);
  const amongContracts = mayReferAmong(first.contracts);
  const mayRefer: MayRefer = (from, to) => amongContracts(from, to) && links.canRefer(from.uri, to.uri);
  // Each file is read once, so that the fixes are planned on, applied to and later compared with the same content.
  const contents = new Map<string, Buffer>();
  const workspace: Workspace = (file) => remember(contents, realPath(file), () => job.workspace(file));
  const lint = (files: ReadonlyMap<string, Buffer>, generated?: Regenerated) => {
    const all = generated ? new Map([...files, [realPath(generated.file), Buffer.from(generated.content)]]) : files;
    return check(links.overlay(all, workspace), mayRefer);
  };
  let hasAttached = false;
  let regenerated: Regenerated | undefined;
  const before = new Map<string, Buffer>();
  const uneditableFiles = new Set<string>();
  const rejected = new Set<string>();
  const canFix = (finding: Finding): finding is Fixable =>
    finding.fix !== undefined &&
    (only === undefined || only.includes(finding.code)) &&
    (unsafe || !finding.fix.unsafe) &&
    !finding.fix.edits.some(({ file }) => uneditableFiles.has(file) || readOnlyFiles?.has(file)) &&
    !(rejected.size > 0 && rejected.has(identityOf(finding)));
  let after = new Map<string, Buffer>();
  let run = unsafe || lintsAgain ? await lint(after) : first;
  let fixed = 0;
  const removals: Fixable[] = [];
  for (let rounds = 0; rounds < MAX_ROUNDS; ) {
    const round = nextRound(links.findingsOf(run).filter(canFix));
    if (round.length === 0) break;
    const { edited, failed } = applyRound(round, links.overlay(after, workspace), job);
    // A fix may edit several files, so the round is planned again without any fix that touches a failed file.
    for (const file of failed) uneditableFiles.add(file);
    if (failed.length > 0) continue;
    const files = new Map([...after, ...edited]);
    const attaches = round.some(({ fix }) => fix.attaches);
    const generated = output && attaches && !hasAttached ? await regenerate(output) : regenerated;
    const next = await lint(files, generated);
    const culprits = unsafe ? fixesThatBrokeReferences(round, run, next) : [];
    for (const finding of culprits) rejected.add(identityOf(finding));
    if (culprits.length > 0) continue;
    for (const file of edited.keys()) remember(before, file, () => readNamed(workspace, file));
    after = files;
    hasAttached ||= attaches;
    regenerated = generated;
    run = next;
    fixed += round.length;
    for (const finding of round) if (finding.fix.removedResponses) removals.push(finding);
    rounds++;
  }
  // Removing a response also removes its other findings, which count as fixed too.
  if (unsafe) fixed = Math.max(fixed, first.findings.length - run.findings.length);
  return { run, fixed, removals, before, after, regenerated, uneditableFiles };
}

function applyRound(round: readonly Fixable[], workspace: Workspace, { settings }: Pick<Job, 'settings'>) {
  const edited = new Map<string, Buffer>();
  const failed: string[] = [];
  for (const [file, edits] of editsByFile(round.map(({ fix }) => fix))) {
    const parsed = parse(file, decode(readNamed(workspace, file), settings.charset));
    const bytes = parsed instanceof ParsedFile ? patched(parsed, edits) : undefined;
    if (bytes) edited.set(file, bytes);
    else failed.push(file);
  }
  return { edited, failed };
}

/**
 * Returns the fixes to reject if a round broke a reference, for example by removing a status that another contract
 * refers to. If no single removal can be blamed, it returns the whole round.
 */
function fixesThatBrokeReferences(round: readonly Fixable[], before: Run, after: Run): readonly Fixable[] {
  const known = new Set(before.findings.filter(isBlocking).map(({ message }) => message));
  const broken = after.findings.filter((finding) => isBlocking(finding) && !known.has(finding.message));
  if (broken.length === 0) return [];
  const named = round.filter(
    (finding) =>
      removes(finding) &&
      broken.some(({ reference = '' }) => decodePercent(reference).includes(pointerOf(finding.path))),
  );
  return named.length > 0 ? named : round;
}

/** Writes the fixed files. Throws `FileChanged` if one has changed on disk since it was read. */
export function saveFixes({ before, after, regenerated }: Fixes): Promise<void> {
  const edited = [...after].map(([file, content]) => ({ file, content, before: before.get(file) as Buffer }));
  return save(regenerated ? [regenerated, ...edited] : edited);
}

/** Returns the fixes as a patch for `git apply`. On a terminal, control characters are escaped. */
export async function diffOf({ before, after }: Fixes): Promise<string> {
  const textOf = (bytes: Buffer) => {
    const { text, mark } = decode(bytes);
    return mark.length > 0 ? `\ufeff${text}` : text;
  };
  const diffs = await Promise.all(
    [...after].map(([file, bytes]) =>
      unifiedDiff(relativeTo('.', file), textOf(before.get(file) as Buffer), textOf(bytes)),
    ),
  );
  return process.stdout.isTTY
    ? diffs
        .join('')
        .replaceAll('\r\n', '\n')
        .replace(/[^\n\t]+/g, printable)
    : diffs.join('');
}
