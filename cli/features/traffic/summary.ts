import type { Contract } from '../../../functions/contract/model.ts';
import { count, printable, series } from '../../../functions/text/wording.ts';
import type { Audit, ExchangeCounts } from '../../../functions/traffic/audit.ts';
import type { Share, TrafficCoverage } from '../../../functions/traffic/coverage.ts';
import { shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import type { SeenCell, ShownTraffic } from '../../output/report.ts';
import type { Incomplete, Recording } from './recordings/recording.ts';

const ORIGINS_SHOWN = 5;

/** Builds the summary of a `traffic` run: what was checked, what was skipped, and the coverage. */
export function summarise(
  audit: Audit,
  recordings: readonly Recording[],
  contracts: readonly Contract[],
  minCoverage: number | undefined,
): ShownTraffic {
  const counts = audit.exchangeCounts();
  const { checked, total } = counts;
  const lines = recordings.reduce((sum, { skippedLines = 0 }) => sum + skippedLines, 0);
  const { statuses, errors } = audit.coverage.shares();
  const idle = audit.idleContracts().map(({ root }) => shown(root.source.uri));
  const ofErrors =
    contracts.some(({ preset }) => preset.body.code) || errors.total > 0
      ? ` and ${fraction(errors, 'listed error')}`
      : '';
  return {
    checked: `${checked < total ? fraction({ seen: checked, total }, 'exchange') : count(total, 'exchange')} in ${named(recordings.map(({ name }) => name))}`,
    summaryLines: [
      ...skipped(counts),
      ...(lines > 0 ? [`Skipped ${count(lines, 'line that is not a request', 'lines that are not requests')}.`] : []),
      ...incompleteLines(recordings),
      ...uncheckedLines(counts),
      ...(idle.length > 0 ? [`No exchange matched ${series(idle)}.`] : []),
      `Saw ${fraction(statuses, 'documented status', 'documented statuses')} (${percentOf(statuses)}%)${ofErrors}.`,
    ],
    coverageFailure: coverageFailureOf(statuses, minCoverage),
    seen: new Map(contracts.map((contract) => [contract.root.source.uri, seenIn(contract, audit.coverage)])),
  };
}

/** Throws if no exchange was checked, or if some of the API's may have been missed. Such a run must not pass. */
export function requireCheckedExchanges(counts: ExchangeCounts, recordings: readonly string[]): void {
  const where = named(recordings);
  if (counts.total === 0) throw new UserError(`there is no exchange in ${where}, so nothing was checked.`);
  if (counts.hasTooManyOrigins)
    throw new UserError(
      `there are too many origins in ${where} to tell which are the API's. Name those with --server.`,
    );
  if (counts.checked > 0) return;
  const advice = "If the API was not at the contract's servers, pass its URL to --server, with any base path.";
  throw new UserError(`no exchange in ${where} is a response from the API. ${skipped(counts).join('')} ${advice}`);
}

function named(recordings: readonly string[]): string {
  return recordings.length === 1 ? printable(recordings[0] as string) : count(recordings.length, 'recording');
}

function skipped({ elsewhere, origins, pages, preflights, failed }: ExchangeCounts): string[] {
  const names = origins.slice(0, ORIGINS_SHOWN).map((origin) => printable(origin) || 'paths with no origin');
  const where = series(origins.length > ORIGINS_SHOWN ? [...names, 'others'] : names);
  const parts = [
    elsewhere > 0 && `${count(elsewhere, 'exchange')} outside the API (${where})`,
    pages > 0 && count(pages, 'page or asset', 'pages or assets'),
    preflights > 0 && count(preflights, 'CORS preflight'),
    failed > 0 && count(failed, 'failed request'),
  ].filter((part) => part !== false);
  return parts.length > 0 ? [`Skipped ${series(parts)}.`] : [];
}

function incompleteLines(recordings: readonly Recording[]): string[] {
  const total = (part: keyof Incomplete) =>
    recordings.reduce((sum, { incomplete }) => sum + (incomplete?.[part] ?? 0), 0);
  const [requests, responses] = [total('requests'), total('responses')];
  return [
    requests > 0 && `Skipped ${count(requests, 'request')} with no recorded response.`,
    responses > 0 && `Skipped ${count(responses, 'response')} with no recorded request.`,
  ].filter((line) => line !== false);
}

function uncheckedLines({ bodies, untimed, forgotten }: ExchangeCounts): string[] {
  const were = (amount: number) => count(amount, 'error body was', 'error bodies were');
  return [
    bodies['not-recorded'] > 0 && `${were(bodies['not-recorded'])} not recorded, and so not checked.`,
    bodies.cut > 0 && `${were(bodies.cut)} truncated, and so not checked.`,
    bodies['too-large'] > 0 && `${were(bodies['too-large'])} too large, and so checked only in part.`,
    untimed > 0 && `The retries of ${count(untimed, 'exchange')} with no exact time were not checked.`,
    forgotten > 0 &&
      `Too many requests failed at once: any later retries of ${count(forgotten, 'request')} were not checked.`,
  ].filter((line) => line !== false);
}

function fraction({ seen, total }: Share, noun: string, plural?: string): string {
  return `${seen.toLocaleString('en')} of ${count(total, noun, plural)}`;
}

/** Rounds down, so that 79.9% is never shown as 80% in a run that fails `--min-coverage 80`. */
function percentOf({ seen, total }: Share, decimals = 0): number {
  return total === 0 ? 0 : Math.floor((seen * 10 ** (decimals + 2)) / total) / 10 ** decimals;
}

function coverageFailureOf(statuses: Share, least = 0): string | undefined {
  const percent = percentOf(statuses, String(least).split('.')[1]?.length);
  if (percent >= least) return undefined;
  return `The coverage of documented statuses is ${percent}%, below --min-coverage ${least}.`;
}

function seenIn(contract: Contract, coverage: TrafficCoverage): (Map<string, SeenCell> | undefined)[] {
  return contract.allOperations.map((operation) => {
    const statuses = coverage.of(operation);
    return (
      statuses &&
      new Map([...statuses].map(([status, { count, errors }]) => [`${status}`, { count, errors: [...errors] }]))
    );
  });
}
