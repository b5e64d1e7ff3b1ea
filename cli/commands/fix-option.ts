import { count } from '../../functions/text/wording.ts';
import type { Finding } from '../engine/finding.ts';
import type { Job, Run } from '../engine/job.ts';
import type { Fixes } from '../features/fix/fix.ts';
import { shown } from '../files/paths.ts';
import { Refusal } from '../files/refusal.ts';
import { print } from '../output/terminal.ts';

export interface FixOptions {
  readonly fix?: boolean;
  readonly fixDryRun?: boolean;
  readonly unsafeFixes?: boolean;
}

export function checkFixOptions({ fix, fixDryRun, unsafeFixes }: FixOptions): void {
  if (unsafeFixes && !fix && !fixDryRun)
    throw new Refusal('--unsafe-fixes does nothing alone. Add --fix-dry-run to see the edits, or --fix to make them.');
}

/** What a further run could mend. */
export function fixHint(findings: readonly Finding[], options: FixOptions): string[] {
  const tally = (unsafe: boolean) => findings.filter(({ mend }) => mend?.unsafe === unsafe).length;
  const safe = options.fix || options.fixDryRun ? 0 : tally(false);
  const unsafe = options.unsafeFixes ? 0 : tally(true);
  if (safe + unsafe === 0) return [];
  const more = safe > 0 && unsafe > 0 ? `, and ${unsafe.toLocaleString('en')} more with --fix --unsafe-fixes` : '';
  const flags = safe > 0 ? '--fix' : '--fix --unsafe-fixes';
  return [
    `${count(safe || unsafe, 'finding is', 'findings are')} fixable with ${flags}${more}; --fix-dry-run shows the diff.`,
  ];
}

/** A dry run leaves the files as they are, so its verdict is the one on the files as they are. */
export async function fix(
  job: Job,
  first: Run,
  { fixDryRun, unsafeFixes }: FixOptions,
): Promise<{ run: Run; remarks: string[] }> {
  const { fixAll, saveFixes, diffOf } = await import('../features/fix/fix.ts');
  const fixes = await fixAll(job, first, { unsafe: unsafeFixes });
  if (fixDryRun) await print(await diffOf(fixes));
  else await saveFixes(fixes, job.workspace);
  const remarks = [
    fixes.mended > 0
      ? `${fixDryRun ? 'Would fix' : 'Fixed'} ${count(fixes.mended, 'finding')} in ${count(fixes.after.size, 'file')}; ${count(fixes.run.findings.length, 'finding')} left.`
      : `No finding has ${fixes.run.findings.some(({ mend }) => mend?.unsafe) && !unsafeFixes ? 'a safe' : 'an automatic'} fix.`,
    ...(unsafeFixes ? unsafeRemarks(fixes) : []),
    ...[...fixes.resisted].map(
      (file) => `${shown(file)} is written in a way that could not be edited safely. Mend it by hand.`,
    ),
  ];
  return { run: fixDryRun ? first : fixes.run, remarks };
}

function unsafeRemarks({ mended, run }: Fixes): string[] {
  const isUnlisted = run.findings.some(({ code }) => code === 'guardia-error-listed');
  return [
    ...(mended > 0
      ? ['Unsafe fixes change what the contract promises. Check the diff against what the service does.']
      : []),
    ...(isUnlisted
      ? [
          'Some responses still list no error. Register a reason for each status that has none, or add an example by hand.',
        ]
      : []),
  ];
}
