import { Audit } from '../../functions/traffic/audit.ts';
import { serverProblem } from '../../functions/traffic/servers.ts';
import { isBlocking } from '../engine/finding.ts';
import type { Run } from '../engine/job.ts';
import { requireContracts, runOf } from '../engine/run.ts';
import { checkRecordings } from '../features/traffic/check-recordings.ts';
import { type OpenContract, openContracts } from '../features/traffic/contracts.ts';
import { locateTally } from '../features/traffic/findings.ts';
import { loadOffline } from '../features/traffic/offline-ruleset.ts';
import { findRecordings } from '../features/traffic/recordings/find.ts';
import { requireCheckedExchanges, summarise } from '../features/traffic/summary.ts';
import { type Discovery, discover } from '../files/discover.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { type Destinations, destinationsOf, protectInputs } from '../output/destinations.ts';
import { formats } from '../output/formats/index.ts';
import { type Report, summaryOf } from '../output/report.ts';
import { type Configuration, resolveConfiguration } from '../project/configuration.ts';
import { orSettings, SETTINGS_NAME } from '../project/settings.ts';
import { type BaselineOptions, openBaseline } from './baseline-option.ts';
import type { CheckOptions } from './options.ts';
import { printNotes } from './reply.ts';
import { deliverReport, hasSummary, inputsOf, notesOf, overrideNotes, reportRun, skipNotes } from './report-run.ts';

export interface TrafficOptions extends CheckOptions, BaselineOptions {
  readonly contract?: readonly string[];
  readonly server?: readonly string[];
  readonly retries?: boolean;
  readonly minCoverage?: number;
}

export async function traffic(arguments_: readonly string[], options: TrafficOptions): Promise<number> {
  const { server: servers = [], retries = false, quiet = false } = options;
  const destinations = destinationsOf(options, Object.keys(formats));
  for (const problem of servers.map(serverProblem)) if (problem) throw new UserError(`--server: ${problem}`);
  const recordings = await findRecordings(arguments_);
  const uncheckedRules = retries ? [] : ['guardia-traffic-retry'];
  const notes: string[] = [];
  const configuration = await resolveConfiguration({
    ...options,
    loadRuleset: (file, pinned) => loadOffline(file, pinned, notes),
  });
  const baseline = await openBaseline(options, configuration.settingsFile, 'traffic');

  const discovery = await findContracts(options, configuration);
  const opened = await openContracts(discovery.targets, configuration, destinations.has('html'), uncheckedRules);
  const read = await checked(
    opened,
    discovery,
    { ...configuration, notes: [...configuration.notes, ...notes] },
    options,
  );
  protectInputs(destinations, [
    ...inputsOf(read, configuration),
    baseline?.file,
    ...recordings.map(({ file }) => file ?? '/dev/stdin'),
  ]);

  const contracts = opened.flatMap(({ loaded: reading }) => reading?.contract ?? []);
  const audit = new Audit(contracts, servers, retries);
  await checkRecordings(recordings, audit, quiet);
  const names = recordings.map(({ name }) => name);
  // What could not be read may be why nothing matched, and it fails the run.
  const isBlocked = read.findings.some(isBlocking) && !options.updateBaseline;
  if (!isBlocked) requireCheckedExchanges(audit.exchangeCounts(), names);

  const run = runOf(locateTally(opened, audit.tallyEntries()));
  // The recordings say nothing of the baseline's entries for a contract that they never reached.
  const idle = audit.idleContracts().map(({ root }) => root.source.uri);
  const reached = run.contracts.filter(({ file, findings }) => findings.length > 0 || !idle.includes(file));
  const { findings, summaryLines } = (await baseline?.apply(
    { ...run, contracts: reached },
    options.all ?? false,
    uncheckedRules,
  )) ?? {
    findings: run.findings,
    summaryLines: [],
  };
  const baseReport = reportRun({ run, configuration, workspace: disk, findings, summaryLines }, options);
  const shown = summarise(audit, names, contracts, options.minCoverage);
  const report = { ...baseReport, traffic: shown, failed: baseReport.failed || shown.mismatch !== undefined };
  await deliverReport(report, destinations);
  printNotes(closingNotes(report, destinations));
  return report.failed ? 1 : 0;
}

function findContracts({ contract = [] }: TrafficOptions, { settingsFile }: Configuration): Promise<Discovery> {
  if (contract.includes('-')) throw new UserError('--contract takes a file: standard input is for a recording.');
  if (contract.length === 0 && !settingsFile)
    throw new UserError(`name the contract with --contract <file>. There is no ${SETTINGS_NAME} to name it.`);
  return discover(orSettings(contract, settingsFile));
}

/** The contracts as a run with nothing observed yet, once it has said how they were read. */
async function checked(
  opened: OpenContract[],
  discovery: Discovery,
  configuration: Configuration,
  options: TrafficOptions,
): Promise<Run> {
  const run = runOf(opened.map(({ result }) => result));
  printNotes(skipNotes(discovery, run, options));
  requireContracts(discovery, run);
  printNotes([...notesOf(run, configuration, options), ...(await overrideNotes(run, configuration, disk, options))]);
  return run;
}

/** What stdout has no place for. Even a quiet run says why it fails. */
function closingNotes(report: Report, destinations: Destinations): string[] {
  if (!report.quiet && hasSummary(destinations)) return [];
  const mismatch = report.traffic?.mismatch;
  return [...(report.quiet ? [] : summaryOf(report)), ...(mismatch ? [mismatch] : [])];
}
