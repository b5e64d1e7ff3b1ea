import { Audit } from '../../functions/traffic/audit.ts';
import { serverProblem } from '../../functions/traffic/servers.ts';
import { isBlocking } from '../engine/finding.ts';
import type { Run } from '../engine/job.ts';
import { requireContracts, runOf } from '../engine/run.ts';
import { openBaseline } from '../features/baseline/open.ts';
import { checkRecordings } from '../features/traffic/check-recordings.ts';
import { type OpenContract, openContracts } from '../features/traffic/contracts.ts';
import { locateTally } from '../features/traffic/findings.ts';
import { loadOffline } from '../features/traffic/offline-ruleset.ts';
import { findRecordings } from '../features/traffic/recordings/find.ts';
import { requireCheckedExchanges, summarise } from '../features/traffic/summary.ts';
import { type Discovery, discover } from '../files/discover.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { type Destinations, protectInputs } from '../output/destinations.ts';
import { type Report, summaryOf } from '../output/report.ts';
import { type Configuration, type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { SETTINGS_NAME } from '../project/settings.ts';
import { printNotes } from './reply.ts';
import { type Reporting, type ReportOptions, resolveReporting } from './report-options.ts';
import { deliverReport, hasSummary, inputsOf, notesOf, overrideNotes, reportRun, skipNotes } from './report-run.ts';

interface TrafficFlags extends ConfigurationOptions, ReportOptions {
  readonly contract?: readonly string[];
  readonly server?: readonly string[];
  readonly retries?: boolean;
  readonly minCoverage?: number;
}

/** Runs the `traffic` command and returns its exit code. */
export async function traffic(arguments_: readonly string[], flags: TrafficFlags): Promise<number> {
  const { server: servers = [], retries = false, minCoverage } = flags;
  const reporting = resolveReporting(flags);
  const { destinations, quiet } = reporting;
  for (const problem of servers.map(serverProblem)) if (problem) throw new UserError(`--server: ${problem}`);
  const recordings = await findRecordings(arguments_);
  const uncheckedRules = retries ? [] : ['guardia-traffic-retry'];
  const notes: string[] = [];
  const configuration = await resolveConfiguration(
    { ...flags, contracts: flags.contract },
    { loadRuleset: (file, pinned) => loadOffline(file, pinned, notes) },
  );
  const baseline = await openBaseline(configuration, 'traffic');

  const discovery = await findContracts(configuration);
  const opened = await openContracts(discovery.targets, configuration, destinations.has('html'), uncheckedRules);
  const read = await runBeforeTraffic(
    opened,
    discovery,
    { ...configuration, notes: [...configuration.notes, ...notes] },
    reporting,
  );
  protectInputs(destinations, [
    ...inputsOf(read, configuration),
    ...recordings.map(({ file }) => file ?? '/dev/stdin'),
  ]);

  const contracts = opened.flatMap(({ loaded }) => loaded?.contract ?? []);
  const audit = new Audit(contracts, servers, retries);
  await checkRecordings(recordings, audit, quiet);
  const names = recordings.map(({ name }) => name);
  // An unreadable contract may be why no exchange matched. Its finding fails the run, and explains more than an error
  // would.
  const isBlocked = read.findings.some(isBlocking) && configuration.baseline?.modes.traffic !== 'update';
  if (!isBlocked) requireCheckedExchanges(audit.exchangeCounts(), names);

  const run = runOf(locateTally(opened, audit.tallyEntries()));
  // If no exchange reached a contract, its baseline entries are left alone, because they were not tested.
  const idle = audit.idleContracts().map(({ root }) => root.source.uri);
  const reached = run.contracts.filter(({ file, findings }) => findings.length > 0 || !idle.includes(file));
  const { findings, summaryLines } = (await baseline?.apply(
    { ...run, contracts: reached },
    reporting.showAll,
    uncheckedRules,
  )) ?? {
    findings: run.findings,
    summaryLines: [],
  };
  const baseReport = reportRun({ run, configuration, workspace: disk, findings, summaryLines }, reporting);
  const shown = summarise(audit, names, contracts, minCoverage);
  const report = { ...baseReport, traffic: shown, failed: baseReport.failed || shown.coverageFailure !== undefined };
  await deliverReport(report, destinations);
  printNotes(closingNotes(report, destinations));
  return report.failed ? 1 : 0;
}

function findContracts({ contracts }: Configuration): Promise<Discovery> {
  if (contracts.includes('-')) throw new UserError('--contract takes a file: standard input is for a recording.');
  if (contracts.length === 0)
    throw new UserError(`name the contract with --contract <file>. There is no ${SETTINGS_NAME} to name it.`);
  return discover(contracts);
}

/** Returns the opened contracts as a run with no traffic findings yet, and prints the notes on how they were read. */
async function runBeforeTraffic(
  opened: OpenContract[],
  discovery: Discovery,
  configuration: Configuration,
  reporting: Reporting,
): Promise<Run> {
  const run = runOf(opened.map(({ result }) => result));
  printNotes(skipNotes(discovery, run, reporting));
  requireContracts(discovery, run);
  printNotes([
    ...notesOf(run, configuration, reporting),
    ...(await overrideNotes(run, configuration, disk, reporting)),
  ]);
  return run;
}

/** Returns the summary lines that no format on stdout shows. Even a quiet run says why it fails. */
function closingNotes(report: Report, destinations: Destinations): string[] {
  if (!report.quiet && hasSummary(destinations)) return [];
  const mismatch = report.traffic?.coverageFailure;
  return [...(report.quiet ? [] : summaryOf(report)), ...(mismatch ? [mismatch] : [])];
}
