import type { RuleId } from '../../functions/rule-id.ts';
import { count } from '../../functions/text/wording.ts';
import { Audit } from '../../functions/traffic/audit.ts';
import { MOST_NEW_ENTRIES, Observations } from '../../functions/traffic/observations.ts';
import { serverProblem } from '../../functions/traffic/servers.ts';
import { isBlocking } from '../engine/finding.ts';
import type { Run } from '../engine/job.ts';
import { requireContracts, runOf } from '../engine/run.ts';
import { applyBaseline, openBaseline } from '../features/baseline/open.ts';
import type { FoundEntries } from '../features/registry/add.ts';
import { checkRecordings } from '../features/traffic/check-recordings.ts';
import { modelsOf, type OpenContract, openContracts } from '../features/traffic/contracts.ts';
import { locateTally } from '../features/traffic/findings.ts';
import { loadOffline } from '../features/traffic/offline-ruleset.ts';
import { findRecordings } from '../features/traffic/recordings/find.ts';
import type { Recording } from '../features/traffic/recordings/recording.ts';
import { replayable } from '../features/traffic/replayable.ts';
import { requireCheckedExchanges, summarise } from '../features/traffic/summary.ts';
import { type Discovery, discover } from '../files/discover.ts';
import { UserError } from '../files/user-error.ts';
import { disk, type Workspace } from '../files/workspace.ts';
import { checkOutputs } from '../files/write/replaceable.ts';
import type { Destinations } from '../output/destinations.ts';
import { type Report, summaryOf } from '../output/report.ts';
import { componentsOutputOf } from '../project/components/output.ts';
import {
  type Configuration,
  type ConfigurationOptions,
  jobOf,
  resolveConfiguration,
  withOwnSettings,
} from '../project/configuration.ts';
import { SETTINGS_NAME } from '../project/settings.ts';
import { type FixOptions, notFixed, reportingFor, resolveFixing } from './fix-option.ts';
import { printNotes } from './reply.ts';
import { type Reporting, type ReportOptions, resolveReporting } from './report-options.ts';
import { deliverReport, hasSummary, inputsOf, notesOf, reportRun, skipNotes } from './report-run.ts';
import { fixFromTraffic } from './traffic-fix.ts';

interface AuditFlags extends ConfigurationOptions {
  readonly contract?: readonly string[];
  readonly server?: readonly string[];
  readonly retries?: boolean;
}

interface TrafficFlags extends AuditFlags, ReportOptions, FixOptions {
  readonly minCoverage?: number;
}

/** Runs the `traffic` command and returns its exit code. */
export async function traffic(arguments_: readonly string[], flags: TrafficFlags): Promise<number> {
  const fixing = resolveFixing(flags);
  const reporting = reportingFor(flags, fixing);
  const { destinations, quiet = false } = reporting;
  const found = await findRecordings(arguments_, printNotes);
  const inputs = await openInputs(flags, reporting, destinations.has('html'));
  const { configuration, read, reopen, uncheckedRules } = inputs;
  const [skipped] = fixing.mode === 'off' ? [] : withOwnSettings(read, configuration);
  if (skipped) throw new UserError(notFixed(skipped));
  const baseline = await openBaseline(configuration, 'traffic');
  checkOutputs(destinations.values(), [
    ...inputsOf(read, configuration),
    ...found.map(({ file }) => file ?? '/dev/stdin'),
  ]);

  const recordings = fixing.mode === 'write' ? await replayable(found) : found;
  const names = recordings.map(({ name }) => name);
  const observations = fixing.mode === 'off' ? undefined : new Observations();
  let { opened } = inputs;
  let audit = await auditOf(recordings, opened, configuration, flags, quiet, observations);
  // An unreadable contract may be why no exchange matched. Its finding fails the run, and explains more than an error
  // would.
  const isBlocked = read.findings.some(isBlocking) && configuration.baseline?.modes.traffic !== 'update';
  if (!isBlocked) requireCheckedExchanges(audit.exchangeCounts(), names);

  const isDryRun = fixing.mode === 'dry-run';
  const job = jobOf(configuration, []);
  const fixed =
    observations &&
    (await fixFromTraffic({ job, opened, reopen, observations, isDryRun, output: componentsOutputOf(configuration) }));
  if (fixed?.hasWritten) {
    opened = await reopen(disk);
    audit = await auditOf(recordings, opened, configuration, flags, quiet);
  }

  const run = runOf(locateTally(opened, audit.tallyEntries()));
  // If no exchange reached a contract, its baseline entries are left alone, because they were not tested.
  const idle = audit.idleContracts().map(({ root }) => root.source.uri);
  const reached = run.contracts.filter(({ file, findings }) => findings.length > 0 || !idle.includes(file));
  const { findings, summaryLines } = await applyBaseline(
    baseline,
    { ...run, contracts: reached },
    reporting.all,
    uncheckedRules,
  );
  const fixLines = fixed?.summaryLines ?? fixHintOf(findings);
  const baseReport = reportRun(
    { run, configuration, workspace: disk, findings, summaryLines: [...summaryLines, ...fixLines] },
    reporting,
  );
  const shown = summarise(audit, recordings, modelsOf(opened), flags.minCoverage);
  const report = { ...baseReport, traffic: shown, failed: baseReport.failed || shown.coverageFailure !== undefined };
  await deliverReport(report, destinations);
  printNotes(closingNotes(report, destinations));
  return report.failed ? 1 : 0;
}

/** Returns the errors that the recordings show and the registry lacks, for `registry add --from`. */
export async function recordedEntries(
  arguments_: readonly string[],
  flags: AuditFlags,
): Promise<{ configuration: Configuration; found: FoundEntries }> {
  const recordings = await findRecordings(arguments_, printNotes);
  const { configuration, opened } = await openInputs(flags, resolveReporting({ failSeverity: 'error' }), true);
  const observations = new Observations();
  const counts = (await auditOf(recordings, opened, configuration, flags, false, observations)).exchangeCounts();
  requireCheckedExchanges(
    counts,
    recordings.map(({ name }) => name),
  );
  if (observations.hasTooManyEntries)
    throw new UserError(
      `the recordings show more than ${count(MOST_NEW_ENTRIES, 'unregistered error')}, so the service probably builds their names from request data. Nothing was added.`,
    );
  const { privateNames, faultyErrors } = observations;
  const unread = counts.bodies['not-recorded'] + counts.bodies.cut + counts.bodies['too-large'];
  const found: FoundEntries = {
    source: 'recording',
    entries: observations.newEntries(),
    overviews: opened.flatMap(({ result }) => result.overview ?? []),
    notes: [
      unread > 0 && `${count(unread, 'error body was', 'error bodies were')} not recorded in full, and so not read.`,
      faultyErrors > 0 &&
        `Skipped ${count(faultyErrors, 'error response that breaks', 'error responses that break')} the standard. Run "traffic" to see why.`,
    ].filter((note) => note !== false),
    omissions:
      privateNames > 0 ? [`Left out ${count(privateNames, 'error')} whose name may hold an id or a secret.`] : [],
  };
  return { configuration, found };
}

/** Resolves the configuration, reads the contracts, and prints the notes on how they were read. */
async function openInputs(flags: AuditFlags, reporting: Reporting, needsOverviews: boolean) {
  for (const problem of (flags.server ?? []).map(serverProblem))
    if (problem) throw new UserError(`--server: ${problem}`);
  const uncheckedRules: RuleId[] = flags.retries ? [] : ['guardia-traffic-retry'];
  const notes: string[] = [];
  const configuration = await resolveConfiguration(
    { ...flags, contracts: flags.contract },
    { loadRuleset: (file, pinned) => loadOffline(file, pinned, notes) },
  );
  const discovery = await findContracts(configuration);
  const reopen = (workspace: Workspace) =>
    openContracts(discovery.targets, configuration, needsOverviews, uncheckedRules, 'never', workspace);
  const opened = await reopen(disk);
  const read = runOf(opened.map(({ result }) => result));
  printNotes(skipNotes(discovery, read, reporting));
  requireContracts(discovery, read);
  printNotes(await notesOf(read, { ...configuration, notes: [...configuration.notes, ...notes] }, reporting, disk));
  return { configuration, opened, read, reopen, uncheckedRules };
}

async function auditOf(
  recordings: readonly Recording[],
  opened: readonly OpenContract[],
  { ignoreCase }: Configuration,
  { server = [], retries = false }: AuditFlags,
  quiet: boolean,
  observations?: Observations,
): Promise<Audit> {
  const audit = new Audit(modelsOf(opened), server, retries, ignoreCase);
  audit.observations = observations;
  await checkRecordings(recordings, audit, quiet);
  return audit;
}

function fixHintOf(findings: Run['findings']): string[] {
  const has = (pattern: RegExp) => findings.some(({ code }) => pattern.test(code));
  return [
    has(/-(?:code-known|reason-known|reason-pending)$/) &&
      'To register the errors that were seen, run "registry add --from" on the recordings.',
    has(/-traffic-(?:status|error)$/) &&
      'To add what was seen to the contract, pass --fix; --fix-dry-run shows the diff.',
  ].filter((line) => line !== false);
}

function findContracts({ contracts }: Configuration): Promise<Discovery> {
  if (contracts.includes('-')) throw new UserError('--contract takes a file: standard input is for a recording.');
  if (contracts.length === 0)
    throw new UserError(`name the contract with --contract <file>. There is no ${SETTINGS_NAME} to name it.`);
  return discover(contracts);
}

/** Returns the summary lines that no format on stdout shows. Even a quiet run says why it fails. */
function closingNotes(report: Report, destinations: Destinations): string[] {
  if (!report.quiet && hasSummary(destinations)) return [];
  const mismatch = report.traffic?.coverageFailure;
  return [...(report.quiet ? [] : summaryOf(report)), ...(mismatch ? [mismatch] : [])];
}
