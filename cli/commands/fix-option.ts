import { suggestion } from '../../functions/text/nearest.ts';
import { count, quote } from '../../functions/text/wording.ts';
import { rules } from '../../ruleset/rules.ts';
import type { Finding } from '../engine/finding.ts';
import type { Job, Run } from '../engine/job.ts';
import type { Fixes } from '../features/fix/fix.ts';
import { shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { print } from '../output/terminal.ts';

export interface FixOptions {
  readonly fix?: boolean;
  readonly fixDryRun?: boolean;
  readonly unsafeFixes?: boolean;
  readonly only?: readonly string[];
}

export function checkFixOptions({ fix, fixDryRun, unsafeFixes, only }: FixOptions): void {
  if (only && !fix && !fixDryRun)
    throw new UserError(
      '--only selects fixes, not findings. Add --fix-dry-run to see the edits, or --fix to make them.',
    );
  only?.forEach(ruleIdOf);
  if (unsafeFixes && !fix && !fixDryRun)
    throw new UserError(
      '--unsafe-fixes does nothing alone. Add --fix-dry-run to see the edits, or --fix to make them.',
    );
}

/** The `guardia-` in front of a rule's name is optional. */
function ruleIdOf(name: string): string {
  const id = name.startsWith('guardia-') ? name : `guardia-${name}`;
  const ids = rules.map((rule) => rule.id);
  if (!ids.includes(id))
    throw new UserError(`--only: ${quote(name)} is not a rule for contracts.${suggestion(id, ids)}`);
  return id;
}

/** What a further run could mend. */
export function fixHint(findings: readonly Finding[], options: FixOptions): string[] {
  const tally = (unsafe: boolean) => findings.filter(({ fix }) => fix?.unsafe === unsafe).length;
  const safe = (options.fix || options.fixDryRun) && !options.only ? 0 : tally(false);
  const unsafe = options.unsafeFixes && !options.only ? 0 : tally(true);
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
  { fixDryRun, unsafeFixes, only: names }: FixOptions,
): Promise<{ run: Run; summaryLines: string[] }> {
  const { fixAll, saveFixes, diffOf } = await import('../features/fix/fix.ts');
  const only = names?.map(ruleIdOf);
  const fixes = await fixAll(job, first, { unsafe: unsafeFixes, only });
  const selected = fixes.run.findings.filter(({ code }) => only?.includes(code) ?? true);
  if (fixDryRun) await print(await diffOf(fixes));
  else await saveFixes(fixes, job.workspace);
  const summaryLines = [
    fixes.fixed > 0
      ? `${fixDryRun ? 'Would fix' : 'Fixed'} ${count(fixes.fixed, 'finding')} in ${count(fixes.after.size, 'file')}; ${count(fixes.run.findings.length, 'finding')} left.`
      : `No finding${only ? ` of ${only.join(' or ')}` : ''} has ${selected.some(({ fix }) => fix?.unsafe) && !unsafeFixes ? 'a safe' : 'an automatic'} fix.`,
    ...(unsafeFixes ? unsafeFixLines(fixes) : []),
    ...[...fixes.resisted].map(
      (file) => `${shown(file)} is written in a way that could not be edited safely. Mend it by hand.`,
    ),
  ];
  return { run: fixDryRun ? first : fixes.run, summaryLines };
}

function unsafeFixLines({ fixed, run }: Fixes): string[] {
  const isUnlisted = run.findings.some(({ code, fix }) => code === 'guardia-error-listed' && !fix);
  return [
    ...(fixed > 0
      ? ['Unsafe fixes change what the contract promises. Check the diff against what the service does.']
      : []),
    ...(isUnlisted
      ? [
          'Some responses still list no error, because no registered reason is known to suit them. Add an example by hand, or register a general reason for the status, such as RESOURCE_NOT_FOUND.',
        ]
      : []),
  ];
}
