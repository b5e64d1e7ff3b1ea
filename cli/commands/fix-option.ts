import fs from 'node:fs';
import type { Preset } from '../../functions/preset.ts';
import { isRule } from '../../functions/rule-id.ts';
import { suggestion } from '../../functions/text/nearest.ts';
import { count, printable, quote, series } from '../../functions/text/wording.ts';
import { rules } from '../../ruleset/rules.ts';
import type { Finding } from '../engine/finding.ts';
import type { ContractResult, Job, Run } from '../engine/job.ts';
import type { Fixes } from '../features/fix/fix.ts';
import { shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { generatedAdvice, isGeneratedContract } from '../files/write/generated-contracts.ts';
import { retryIfChanged } from '../files/write/save.ts';
import { print } from '../output/terminal.ts';
import { componentsOutputOf } from '../project/components/output.ts';
import type { Configuration } from '../project/configuration.ts';
import { type Reporting, type ReportOptions, resolveReporting } from './report-options.ts';

export interface FixOptions {
  readonly fix?: boolean;
  readonly fixDryRun?: boolean;
  readonly unsafeFixes?: boolean;
  readonly only?: readonly string[];
}

/** Which fixes a run makes, and whether it writes them or prints them as a diff. */
export interface Fixing {
  readonly mode: 'off' | 'write' | 'dry-run';
  readonly unsafe: boolean;
  /** The ids of the rules to fix. If it is undefined, every rule is fixed. */
  readonly only: readonly string[] | undefined;
}

export function resolveFixing({ fix, fixDryRun, unsafeFixes = false, only }: FixOptions): Fixing {
  const mode = fixDryRun ? 'dry-run' : fix ? 'write' : 'off';
  const advice = 'Add --fix-dry-run to see the edits, or --fix to make them.';
  if (mode === 'off' && only) throw new UserError(`--only selects fixes, not findings. ${advice}`);
  if (mode === 'off' && unsafeFixes) throw new UserError(`--unsafe-fixes does nothing alone. ${advice}`);
  return { mode, unsafe: unsafeFixes, only: only?.map(ruleIdOf) };
}

/** A dry run prints its diff on stdout, so its reports can only go to files. */
export function reportingFor(flags: ReportOptions, { mode }: Fixing): Reporting {
  const reporting = resolveReporting(flags);
  if (mode !== 'dry-run') return reporting;
  const destinations = [...reporting.destinations];
  const onStdout = destinations.find(([, file]) => !file)?.[0];
  if (onStdout && flags.format)
    throw new UserError(`--fix-dry-run prints a diff. Send ${onStdout} to a file with -o.${onStdout} <file>.`);
  return { ...reporting, destinations: new Map(destinations.filter(([, file]) => file)) };
}

/** Returns the id of the rule that `--only` names. The `guardia-` prefix is optional. */
function ruleIdOf(name: string): string {
  const id = name.startsWith('guardia-') ? name : `guardia-${name}`;
  const ids: string[] = rules.map((rule) => rule.id);
  if (!ids.includes(id))
    throw new UserError(`--only: ${quote(name)} is not a rule for contracts.${suggestion(id, ids)}`);
  return id;
}

/** Returns the summary line that says how many of these findings another run could fix, and with which flags. */
export function fixHint(findings: readonly Finding[], fixing: Fixing): string[] {
  const tally = (unsafe: boolean) => findings.filter(({ fix }) => fix?.unsafe === unsafe).length;
  const safe = fixing.mode !== 'off' && !fixing.only ? 0 : tally(false);
  const unsafe = fixing.unsafe && !fixing.only ? 0 : tally(true);
  if (safe + unsafe === 0) return [];
  const more = safe > 0 && unsafe > 0 ? `, and ${unsafe.toLocaleString('en')} more with --fix --unsafe-fixes` : '';
  const flags = safe > 0 ? '--fix' : '--fix --unsafe-fixes';
  return [
    `${count(safe || unsafe, 'finding is', 'findings are')} fixable with ${flags}${more}; --fix-dry-run shows the diff.`,
  ];
}

export function notFixed([settings, contracts]: readonly [string, readonly ContractResult[]]): string {
  const files = contracts.map(({ file }) => shown(file));
  return `${series(files, 'and', 3)} cannot be fixed in this run, because ${shown(settings)} applies there. Run this in its folder, or pass it to --config.`;
}

/** Applies the fixes, or prints their diff. A dry run changes no file, so it returns the run from before the fixes. */
export async function fix(
  job: Job,
  configuration: Configuration,
  first: Run,
  { mode, unsafe, only }: Fixing,
  skipped: readonly (readonly [string, readonly ContractResult[]])[],
): Promise<{ run: Run; summaryLines: string[] }> {
  const { fixAll, saveFixes, diffOf } = await import('../features/fix/fix.ts');
  const { regeneratedLines } = await import('../features/fix/regenerate.ts');
  const output = unsafe ? componentsOutputOf(configuration) : undefined;
  const isDryRun = mode === 'dry-run';
  const readOnlyFiles = new Set(skipped.flatMap(([, contracts]) => contracts.flatMap(({ files }) => files)));
  const fixes = await retryIfChanged(async (isRetry) => {
    const selection = { unsafe, only, readOnlyFiles, output, lintsAgain: true };
    let fixes = await fixAll(job, first, { ...selection, lintsAgain: isRetry });
    // The first lint read the files for itself, so its fixes may not fit a file that was saved since.
    if (!isRetry && [...fixes.after.keys()].some(wasSavedDuringRun)) fixes = await fixAll(job, first, selection);
    await (isDryRun ? print(await diffOf(fixes)) : saveFixes(fixes));
    return fixes;
  });
  const selected = fixes.run.findings.filter(({ code }) => only?.includes(code) ?? true);
  const generated = [...new Set(selected.map(({ source }) => source))].filter((file) =>
    isGeneratedContract(file, job.settings.generatedContracts),
  );
  const summaryLines = [
    fixes.fixed > 0
      ? `${isDryRun ? 'Would fix' : 'Fixed'} ${count(fixes.fixed, 'finding')} in ${count(fixes.after.size, 'file')}; ${count(fixes.run.findings.length, 'finding')} left.`
      : skipped.length + generated.length > 0
        ? 'Nothing was fixed.'
        : `No finding${only ? ` of ${only.join(' or ')}` : ''} has ${selected.some(({ fix }) => fix?.unsafe) && !unsafe ? 'a safe' : 'an automatic'} fix.`,
    ...regeneratedLines(fixes.regenerated, isDryRun),
    ...removalLines(fixes, isDryRun),
    ...skipped.map(notFixed),
    ...generated.map(generatedAdvice),
    ...(unsafe ? unsafeFixLines(fixes, job.settings.standard.preset, generated) : []),
    ...[...fixes.uneditableFiles].map(
      (file) => `${shown(file)} is written in a way that could not be edited safely. Fix it by hand.`,
    ),
  ];
  return { run: isDryRun ? first : fixes.run, summaryLines };
}

function removalLines({ removals }: Fixes, isDryRun: boolean): string[] {
  const lines = removals.flatMap(({ fix, source }) =>
    (fix.removedResponses ?? []).map((name) =>
      printable(`${isDryRun ? 'Would remove' : 'Removed'} ${name} from ${shown(source)}.`),
    ),
  );
  return [...new Set(lines)];
}

function unsafeFixLines(
  { fixed, run }: Fixes,
  { body, builtInRegistry }: Preset,
  generated: readonly string[],
): string[] {
  const noun = body.reason === undefined ? 'code' : 'reason';
  const example = builtInRegistry ? ', such as RESOURCE_NOT_FOUND' : '';
  const isUnlisted = run.findings.some(
    ({ code, fix, source }) => isRule(code, 'guardia-error-listed') && !fix && !generated.includes(source),
  );
  return [
    ...(fixed > 0
      ? ['Unsafe fixes change what the contract promises. Check the diff against what the service does.']
      : []),
    ...(isUnlisted
      ? [
          `Some responses still list no error, because no registered ${noun} is known to suit them, or no example can be written without inventing a value. Add an example by hand, or register a general ${noun} for the status${example}.`,
        ]
      : []),
  ];
}

function wasSavedDuringRun(file: string): boolean {
  return (fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0) >= performance.timeOrigin;
}
