import type { Exchange } from '../../functions/traffic/exchange.ts';
import { Router } from '../../functions/traffic/routes.ts';
import { serverProblem } from '../../functions/traffic/servers.ts';
import type { Finding } from '../engine/finding.ts';
import { mergeFindings, requireContracts, runOf } from '../engine/run.ts';
import { openBaseline } from '../features/baseline/open.ts';
import { routeAndCheck } from '../features/traffic/checker/route-and-check.ts';
import {
  type ClientResponse,
  exchangeOf,
  exchangeOfResponse,
  type FetchResponse,
  type PlainExchange,
  type PlainRequest,
} from '../features/traffic/checker/to-exchange.ts';
import { type LoadedContract, openContracts } from '../features/traffic/contracts.ts';
import { locateExchangeViolations } from '../features/traffic/findings.ts';
import { discover } from '../files/discover.ts';
import { locationOf, UserError } from '../files/user-error.ts';
import type { Configuration } from '../project/configuration.ts';

/** Implements `createChecker`. It runs the checks of the `traffic` command on one exchange at a time. */
export async function openChecker(configuration: Configuration, servers: readonly string[]) {
  for (const problem of servers.map(serverProblem)) if (problem) throw new UserError(`servers: ${problem}`);
  const baseline = await openBaseline(configuration, 'traffic');
  const discovery = await discover(configuration.contracts);
  if (discovery.targets.length === 0) throw new UserError('Name at least one contract.');
  const opened = await openContracts(discovery.targets, configuration, false, [], configuration.allowRemoteRefs);
  const run = runOf(opened.map(({ result }) => result));
  requireContracts(discovery, run);
  requireReadable([...configuration.findings, ...run.findings]);

  const loadedContracts = new Map(opened.flatMap(({ loaded }) => (loaded ? [[loaded.contract, loaded] as const] : [])));
  const router = new Router([...loadedContracts.keys()], servers, configuration.ignoreCase);
  const findingsOf = (exchange: Exchange): Finding[] => {
    const { contract, operation, violations } = routeAndCheck(router, exchange);
    const findings = locateExchangeViolations(loadedContracts.get(contract) as LoadedContract, operation, violations);
    const baselined = baseline?.baselinedIn({ file: contract.root.source.uri, findings });
    return mergeFindings([{ files: [], findings: findings.filter((finding) => !baselined?.has(finding)) }]);
  };
  return {
    check: (exchange: PlainExchange) => findingsOf(exchangeOf(exchange)),
    checkResponse: async (response: FetchResponse | ClientResponse, request?: string | PlainRequest) =>
      findingsOf(await exchangeOfResponse(response, request)),
  };
}

/** A part of a contract that cannot be read goes unchecked. A test has no summary to say so, so this throws. */
function requireReadable([first]: readonly Finding[]): void {
  if (!first) return;
  throw new UserError({ at: locationOf(first.source, first.range.start), message: `${first.message} (${first.code})` });
}
