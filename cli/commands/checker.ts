import type { Exchange } from '../../functions/traffic/exchange.ts';
import { Router } from '../../functions/traffic/routes.ts';
import { serverProblem } from '../../functions/traffic/servers.ts';
import type { Finding } from '../engine/finding.ts';
import { mergeFindings, requireContracts, runOf } from '../engine/run.ts';
import { routeAndCheck } from '../features/traffic/checker/route-and-check.ts';
import {
  exchangeOf,
  exchangeOfResponse,
  type FetchResponse,
  type PlainExchange,
  type PlainRequest,
} from '../features/traffic/checker/to-exchange.ts';
import { type LoadedContract, openContracts } from '../features/traffic/contracts.ts';
import { locateExchangeViolations } from '../features/traffic/findings.ts';
import { discover } from '../files/discover.ts';
import { shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { orSettings } from '../project/settings.ts';
import { openBaseline } from './baseline-option.ts';

interface Options extends ConfigurationOptions {
  readonly servers: readonly string[];
  readonly allowRemoteRefs?: boolean | undefined;
}

/** What `guardia-oas-lint/traffic` does: the command's reading, judging and placing, for one exchange at a time. */
export async function openChecker(names: readonly string[], options: Options) {
  for (const problem of options.servers.map(serverProblem)) if (problem) throw new UserError(`servers: ${problem}`);
  const configuration = await resolveConfiguration(options);
  const baseline = await openBaseline({}, configuration.settingsFile, 'traffic');
  const discovery = await discover(orSettings(names, configuration.settingsFile));
  if (discovery.targets.length === 0) throw new UserError('Name at least one contract.');
  const opened = await openContracts(discovery.targets, configuration, false, [], options.allowRemoteRefs ?? false);
  const run = runOf(opened.map(({ result }) => result));
  requireContracts(discovery, run);
  requireReadable([...configuration.findings, ...run.findings]);

  const readings = new Map(
    opened.flatMap(({ loaded: reading }) => (reading ? [[reading.contract, reading] as const] : [])),
  );
  const router = new Router([...readings.keys()], options.servers);
  const findingsOf = (exchange: Exchange): Finding[] => {
    const { contract, operation, violations } = routeAndCheck(router, exchange);
    const findings = locateExchangeViolations(readings.get(contract) as LoadedContract, operation, violations);
    const baselined = baseline?.baselinedIn({ file: contract.root.source.uri, findings });
    return mergeFindings([{ files: [], findings: findings.filter((finding) => !baselined?.has(finding)) }]);
  };
  return {
    check: (exchange: PlainExchange) => findingsOf(exchangeOf(exchange)),
    checkResponse: async (response: FetchResponse, request: string | PlainRequest) =>
      findingsOf(await exchangeOfResponse(response, request)),
  };
}

/** What a contract hides is not judged, and a test has no summary in which to say so. */
function requireReadable([first]: readonly Finding[]): void {
  if (!first) return;
  const { line, character } = first.range.start;
  throw new UserError(`${shown(first.source)}:${line + 1}:${character + 1}: ${first.message} (${first.code})`);
}
