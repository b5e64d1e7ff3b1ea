import { Audit } from '../../functions/traffic/audit.ts';
import { serverProblem } from '../../functions/traffic/servers.ts';
import { isBlocker } from '../engine/finding.ts';
import type { Run } from '../engine/job.ts';
import { requireContracts, runOf } from '../engine/run.ts';
import { type OpenContract, openContracts } from '../features/traffic/contracts.ts';
import { placeObservations } from '../features/traffic/place.ts';
import { play } from '../features/traffic/play.ts';
import { findRecordings } from '../features/traffic/recordings/find.ts';
import { requireVerdict, summarise } from '../features/traffic/summary.ts';
import { loadOffline } from '../features/traffic/team.ts';
import { type Discovery, discover } from '../files/discover.ts';
import { Refusal } from '../files/refusal.ts';
import { disk } from '../files/workspace.ts';
import { type Destinations, destinationsOf, protectInputs } from '../output/destinations.ts';
import { formats } from '../output/formats/index.ts';
import { type Report, summaryOf } from '../output/report.ts';
import { orSettings, SETTINGS_NAME } from '../project/settings.ts';
import { type Setup, setUp } from '../project/setup.ts';
import { type BaselineOptions, openBaseline } from './baseline-option.ts';
import { conclude, deliverReport, hasSummary, inputsOf, notesOf, overrideNotes, skipNotes } from './conclude.ts';
import type { CheckOptions } from './options.ts';
import { printNotes } from './reply.ts';

export interface TrafficOptions extends CheckOptions, BaselineOptions {
  readonly contract?: readonly string[];
  readonly server?: readonly string[];
  readonly retries?: boolean;
  readonly minCoverage?: number;
}

export async function traffic(arguments_: readonly string[], options: TrafficOptions): Promise<number> {
  const { server: servers = [], retries = false, quiet = false } = options;
  const destinations = destinationsOf(options, Object.keys(formats));
  for (const problem of servers.map(serverProblem)) if (problem) throw new Refusal(`--server: ${problem}`);
  const recordings = await findRecordings(arguments_);
  const unjudged = retries ? [] : ['guardia-traffic-retry'];
  const notes: string[] = [];
  const setup = await setUp({ ...options, loadRuleset: (file, pinned) => loadOffline(file, pinned, notes) });
  const baseline = await openBaseline(options, setup.settingsFile, 'traffic');

  const discovery = await findContracts(options, setup);
  const opened = await openContracts(discovery.targets, setup, destinations.has('html'), unjudged);
  const read = await checked(opened, discovery, { ...setup, notes: [...setup.notes, ...notes] }, options);
  protectInputs(destinations, [
    ...inputsOf(read, setup),
    baseline?.file,
    ...recordings.map(({ file }) => file ?? '/dev/stdin'),
  ]);

  const contracts = opened.flatMap(({ reading }) => reading?.contract ?? []);
  const audit = new Audit(contracts, servers, retries);
  await play(recordings, audit, quiet);
  const names = recordings.map(({ name }) => name);
  // What could not be read may be why nothing matched, and it fails the run.
  const isBlocked = read.findings.some(isBlocker) && !options.updateBaseline;
  if (!isBlocked) requireVerdict(audit.account(), names);

  const run = runOf(placeObservations(opened, audit.observations()));
  // The recordings say nothing of the baseline's entries for a contract that they never reached.
  const idle = audit.idleContracts().map(({ root }) => root.source.uri);
  const reached = run.contracts.filter(({ file, findings }) => findings.length > 0 || !idle.includes(file));
  const { findings, remarks } = (await baseline?.apply(
    { ...run, contracts: reached },
    options.all ?? false,
    unjudged,
  )) ?? {
    findings: run.findings,
    remarks: [],
  };
  const concluded = conclude({ run, setup, workspace: disk, findings, remarks }, options);
  const shown = summarise(audit, names, contracts, options.minCoverage);
  const report = { ...concluded, traffic: shown, failed: concluded.failed || shown.shortfall !== undefined };
  await deliverReport(report, destinations);
  printNotes(closingNotes(report, destinations));
  return report.failed ? 1 : 0;
}

function findContracts({ contract = [] }: TrafficOptions, { settingsFile }: Setup): Promise<Discovery> {
  if (contract.includes('-')) throw new Refusal('--contract takes a file: standard input is for a recording.');
  if (contract.length === 0 && !settingsFile)
    throw new Refusal(`name the contract with --contract <file>. There is no ${SETTINGS_NAME} to name it.`);
  return discover(orSettings(contract, settingsFile));
}

/** The contracts as a run with nothing observed yet, once it has said how they were read. */
async function checked(
  opened: OpenContract[],
  discovery: Discovery,
  setup: Setup,
  options: TrafficOptions,
): Promise<Run> {
  const run = runOf(opened.map(({ result }) => result));
  printNotes(skipNotes(discovery, run, options));
  requireContracts(discovery, run);
  printNotes([...notesOf(run, setup, options), ...(await overrideNotes(run, setup, disk, options))]);
  return run;
}

/** What stdout has no place for. Even a quiet run says why it fails. */
function closingNotes(report: Report, destinations: Destinations): string[] {
  if (!report.quiet && hasSummary(destinations)) return [];
  const shortfall = report.traffic?.shortfall;
  return [...(report.quiet ? [] : summaryOf(report)), ...(shortfall ? [shortfall] : [])];
}
