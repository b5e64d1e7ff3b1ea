import { count } from '../../functions/text/wording.ts';
import type { Finding } from '../engine/finding.ts';
import type { Job, Run } from '../engine/job.ts';
import { shown } from '../files/paths.ts';
import { print } from '../output/terminal.ts';

export interface FixOptions {
  readonly fix?: boolean;
  readonly fixDryRun?: boolean;
}

export function fixHint(findings: readonly Finding[]): string[] {
  const fixable = findings.filter(({ mend }) => mend).length;
  return fixable > 0
    ? [`${count(fixable, 'finding is', 'findings are')} fixable with --fix; --fix-dry-run shows the diff.`]
    : [];
}

/** A dry run leaves the files as they are, so its verdict is the one on the files as they are. */
export async function fix(job: Job, first: Run, { fixDryRun }: FixOptions): Promise<{ run: Run; remarks: string[] }> {
  const { fixAll, saveFixes, diffOf } = await import('../features/fix/fix.ts');
  const fixes = await fixAll(job, first);
  if (fixDryRun) await print(await diffOf(fixes));
  else saveFixes(fixes, job.workspace);
  const remarks = [
    fixes.mended > 0
      ? `${fixDryRun ? 'Would fix' : 'Fixed'} ${count(fixes.mended, 'finding')} in ${count(fixes.after.size, 'file')}; ${count(fixes.run.findings.length, 'finding')} left.`
      : 'No finding has an automatic fix.',
    ...[...fixes.resisted].map(
      (file) => `${shown(file)} is written in a way that could not be edited safely. Mend it by hand.`,
    ),
  ];
  return { run: fixDryRun ? first : fixes.run, remarks };
}
