import path from 'node:path';
import { isRule } from '../../functions/rule-id.ts';
import type { Finding } from '../engine/finding.ts';
import type { Job, Run } from '../engine/job.ts';
import { requireContracts, runJob } from '../engine/run.ts';
import { applyBaseline, openBaseline } from '../features/baseline/open.ts';
import { planSafeFixes } from '../features/fix/plan.ts';
import { type Discovery, discover } from '../files/discover.ts';
import { commandName } from '../files/installation.ts';
import { absolute, shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk, overlaid, readStandardInput, type Workspace } from '../files/workspace.ts';
import { checkOutputs } from '../files/write/replaceable.ts';
import { shortCodeHint } from '../output/short-code-hint.ts';
import { progressLine } from '../output/terminal.ts';
import {
  type Configuration,
  type ConfigurationOptions,
  jobOf,
  resolveConfiguration,
  withOwnSettings,
} from '../project/configuration.ts';
import { findRuleset } from '../project/load-ruleset.ts';
import { type Fixing, type FixOptions, fix, fixHint, reportingFor, resolveFixing } from './fix-option.ts';
import { printNotes } from './reply.ts';
import type { ReportOptions } from './report-options.ts';
import {
  deliverReport,
  FORMATS_WITH_SUMMARY,
  hasSummary,
  inputsOf,
  notesOf,
  reportRun,
  skipNotes,
} from './report-run.ts';

interface LintFlags extends ConfigurationOptions, ReportOptions, FixOptions {
  readonly stdinFilepath?: string;
  readonly project?: boolean;
  readonly checkGenerated?: boolean;
}

/** Runs the `lint` command and returns its exit code. */
export async function lint(contracts: readonly string[], flags: LintFlags): Promise<number> {
  const fixing = resolveFixing(flags);
  const reporting = reportingFor(flags, fixing);
  const configuration = await resolveConfiguration({ ...flags, contracts });
  const names = configuration.contracts.length === 0 && flags.project ? ['.'] : configuration.contracts;
  const { destinations } = reporting;

  const baseline = await openBaseline(configuration);
  const { discovery, workspace } = await findInputs(names, flags.stdinFilepath, fixing);
  // A summary says how many findings are fixable, so it needs the fixes to be planned too.
  const plansFixes = fixing.mode !== 'off' || FORMATS_WITH_SUMMARY.some((format) => destinations.has(format));
  const job: Job = {
    ...jobOf(configuration, discovery.targets, { overviews: destinations.has('html') }),
    workspace,
    planner: plansFixes ? planSafeFixes : undefined,
    onProgress: reporting.quiet ? undefined : progressLine(),
  };

  const first = await runJob(job);
  const skipped = fixing.mode === 'off' ? [] : withOwnSettings(first, configuration);
  const [config, covered] = skipped[0] ?? [];
  // If all the named contracts belong to one service, they are fixed under its settings, as in the editor.
  if (config && covered?.length === first.contracts.length && contracts.length > 0 && workspace === disk) {
    if (!reporting.quiet) printNotes([`using ${shown(config)}, the settings nearest to what is being fixed.`]);
    return lint(contracts, { ...flags, config, ruleset: flags.ruleset ?? findRuleset(path.dirname(config)) ?? false });
  }
  printNotes(skipNotes(discovery, first, reporting));
  requireContracts(discovery, first);
  checkOutputs(destinations.values(), inputsOf(first, configuration));
  const notes = await notesOf(first, configuration, reporting, workspace);
  printNotes(notes);

  const fixed = fixing.mode === 'off' ? undefined : await fix(job, configuration, first, fixing, skipped);
  const run = fixed?.run ?? first;
  const { findings, summaryLines: baselined } = await applyBaseline(baseline, run, reporting.all);
  const summaryLines = [...(fixed?.summaryLines ?? []), ...baselined];
  const hint = [...fixHint(findings, fixing), ...presetHint(run, findings, configuration)];
  // A team that has settled on its preset, and passes, needs no reminder.
  if (configuration.presetOrigin === 'option' || findings.length > 0) hint.push(...shortCodeHint(run));

  const report = reportRun(
    { run, configuration, workspace, findings, summaryLines: [...summaryLines, ...hint] },
    reporting,
  );
  await deliverReport(report, destinations);
  if (!reporting.quiet && !hasSummary(destinations)) printNotes(summaryLines);
  const isStale = flags.checkGenerated && (await hasStaleOutput(configuration, notes, reporting.quiet));
  return report.failed || isStale ? 1 : 0;
}

/** Runs `registry generate --check` if the settings list outputs. It reports on stderr, so stdout stays one report. */
async function hasStaleOutput(
  { settingsFile }: Configuration,
  printed: readonly string[],
  quiet: boolean | undefined,
): Promise<boolean> {
  if (!settingsFile?.generate?.length) return false;
  const { registryGenerate } = await import('./generate.ts');
  const { lines = [], notes = [], exitCode } = await registryGenerate([], { config: settingsFile.file, check: true });
  if (!quiet) printNotes(notes.filter((note) => !printed.includes(note)));
  if (exitCode) printNotes(lines);
  return Boolean(exitCode);
}

/** Suggests inferring a preset if nobody chose the default one, and nearly every error body has another shape. */
function presetHint({ contracts }: Run, findings: readonly Finding[], configuration: Configuration): string[] {
  if (configuration.presetOrigin !== 'default') return [];
  const sum = (key: 'total' | 'foreign') =>
    contracts.reduce((all, { errorSchemas }) => all + (errorSchemas?.[key] ?? 0), 0);
  const isReported = findings.some(({ code }) => isRule(code, 'guardia-error-envelope', 'guardia-error-fields'));
  if (!isReported || sum('total') < 2 || sum('foreign') < 0.9 * sum('total')) return [];
  return [
    `These errors do not have Guardia's shape. To check them against their own, run "${commandName()} init --preset infer".`,
  ];
}

/** Finds the files to lint. It reads standard input if one of the names is `-`, or if there are no names. */
async function findInputs(
  names: readonly string[],
  stdinFilepath: string | undefined,
  fixing: Fixing,
): Promise<{ discovery: Discovery; workspace: Workspace }> {
  const discovery = await discover(names.filter((name) => name !== '-'));
  if (names.length > 0 && !names.includes('-')) return { discovery, workspace: disk };
  const nothingNamed = new UserError(
    `name a contract, a folder or a glob, as in "${commandName()} api.yaml", or run "init" to keep them in a settings file. See --help.`,
  );
  if (names.length === 0 && process.stdin.isTTY) throw nothingNamed;
  if (fixing.mode === 'write')
    throw new UserError('--fix cannot write to standard input. Name the file, or use --fix-dry-run.');
  const file = absolute(stdinFilepath ?? '<STDIN>');
  const bytes = await readStandardInput(file);
  if (names.length === 0 && bytes.length === 0) throw nothingNamed;
  const targets = [{ file, named: true }, ...discovery.targets.filter((target) => target.file !== file)];
  return { discovery: { ...discovery, targets }, workspace: overlaid(new Map([[file, bytes]])) };
}
