import type { Job } from '../engine/job.ts';
import { requireContracts, runJob } from '../engine/run.ts';
import { planSafeFixes } from '../features/fix/plan.ts';
import { type Discovery, discover } from '../files/discover.ts';
import { commandName } from '../files/installation.ts';
import { absolute } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk, overlaid, readStandardInput, type Workspace } from '../files/workspace.ts';
import { type Destinations, destinationsOf, protectInputs } from '../output/destinations.ts';
import { formats } from '../output/formats/index.ts';
import { progressLine } from '../output/terminal.ts';
import { type Configuration, resolveConfiguration } from '../project/configuration.ts';
import { orSettings } from '../project/settings.ts';
import { type BaselineOptions, openBaseline } from './baseline-option.ts';
import { checkFixOptions, type FixOptions, fix, fixHint } from './fix-option.ts';
import type { CheckOptions } from './options.ts';
import { printNotes } from './reply.ts';
import {
  deliverReport,
  FORMATS_WITH_SUMMARY,
  hasSummary,
  inputsOf,
  notesOf,
  overrideNotes,
  reportRun,
  skipNotes,
} from './report-run.ts';

export interface LintOptions extends CheckOptions, BaselineOptions, FixOptions {
  readonly stdinFilepath?: string;
  readonly project?: boolean;
}

export async function lint(arguments_: readonly string[], options: LintOptions): Promise<number> {
  checkFixOptions(options);
  const destinations = destinationsFor(options);
  const configuration = await resolveConfiguration(options);
  const baseline = await openBaseline(options, configuration.settingsFile);
  const named = orSettings(arguments_, configuration.settingsFile);
  const { discovery, workspace } = await gather(named.length === 0 && options.project ? ['.'] : named, options);
  const job = jobFor(discovery, workspace, configuration, destinations, options);

  const first = await runJob(job);
  printNotes(skipNotes(discovery, first, options));
  requireContracts(discovery, first);
  protectInputs(destinations, [...inputsOf(first, configuration), baseline?.file]);
  printNotes([
    ...notesOf(first, configuration, options),
    ...(await overrideNotes(first, configuration, workspace, options)),
  ]);

  const fixed = options.fix || options.fixDryRun ? await fix(job, first, options) : undefined;
  const run = fixed?.run ?? first;
  const { findings, summaryLines: baselined } = (await baseline?.apply(run, options.all ?? false)) ?? {
    findings: run.findings,
    summaryLines: [],
  };
  const summaryLines = [...(fixed?.summaryLines ?? []), ...baselined];
  const hint = fixHint(findings, options);

  const report = reportRun(
    { run, configuration, workspace, findings, summaryLines: [...summaryLines, ...hint] },
    options,
  );
  await deliverReport(report, destinations);
  if (!options.quiet && !hasSummary(destinations)) printNotes(summaryLines);
  return report.failed ? 1 : 0;
}

/** The diff of a dry run has stdout to itself. */
function destinationsFor(options: LintOptions): Destinations {
  const destinations = destinationsOf(options, Object.keys(formats));
  if (!options.fixDryRun) return destinations;
  const onStdout = [...destinations].find(([, file]) => !file)?.[0];
  if (onStdout && options.format)
    throw new UserError(`--fix-dry-run prints a diff. Send ${onStdout} to a file with -o.${onStdout} <file>.`);
  return new Map([...destinations].filter(([, file]) => file));
}

function jobFor(
  { targets }: Discovery,
  workspace: Workspace,
  { standard, team }: Configuration,
  destinations: Destinations,
  options: LintOptions,
): Job {
  const plans = options.fix || options.fixDryRun || FORMATS_WITH_SUMMARY.some((format) => destinations.has(format));
  return {
    targets: options.ignoreUnknownFormat ? targets.map((target) => ({ ...target, optional: true })) : targets,
    settings: {
      standard,
      charset: options.encoding,
      allowRemoteRefs: options.allowRemoteRefs,
      overviews: destinations.has('html'),
    },
    workspace,
    team,
    planner: plans ? planSafeFixes : undefined,
    onProgress: options.quiet ? undefined : progressLine(),
  };
}

async function gather(
  arguments_: readonly string[],
  options: LintOptions,
): Promise<{ discovery: Discovery; workspace: Workspace }> {
  const discovery = await discover(arguments_.filter((argument) => argument !== '-'));
  if (arguments_.length > 0 && !arguments_.includes('-')) return { discovery, workspace: disk };
  const nothingNamed = new UserError(
    `name a contract, a folder or a glob, as in "${commandName()} api.yaml", or run "init" to keep them in a settings file. See --help.`,
  );
  if (arguments_.length === 0 && process.stdin.isTTY) throw nothingNamed;
  if (options.fix) throw new UserError('--fix cannot write to standard input. Name the file, or use --fix-dry-run.');
  const file = absolute(options.stdinFilepath ?? '<STDIN>');
  const bytes = await readStandardInput(file);
  if (arguments_.length === 0 && bytes.length === 0) throw nothingNamed;
  const targets = [{ file, named: true }, ...discovery.targets.filter((target) => target.file !== file)];
  return { discovery: { ...discovery, targets }, workspace: overlaid(new Map([[file, bytes]])) };
}
