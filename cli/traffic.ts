import { resolveApiConfiguration } from './commands/api-configuration.ts';
import type {
  ClientResponse,
  FetchResponse,
  PlainExchange,
  PlainHeaders,
  PlainRequest,
} from './features/traffic/checker/to-exchange.ts';
import { describeFailure } from './files/user-error.ts';
import type { Finding, LintOptions } from './lint.ts';
import { plainFinding } from './output/formats/json.ts';

export type { ClientResponse, FetchResponse, Finding, PlainExchange, PlainHeaders, PlainRequest };

export interface CheckerOptions extends LintOptions {
  /** URLs at which the API is served besides the contract's `servers`, like `--server`. */
  readonly servers?: string | readonly string[];
  /** Whether paths match in any letter case, like `--ignore-case`. The default is that of the settings. */
  readonly ignoreCase?: boolean;
}

/** Both methods throw if they cannot check an exchange, so an empty list always means that it passed. */
export interface Checker {
  check(exchange: PlainExchange): Finding[];
  /** `request` is the method, or the `Request`. The response's body can still be read afterwards. */
  checkResponse(response: FetchResponse, request: string | PlainRequest): Promise<Finding[]>;
  /** A response of axios, superagent or supertest knows its own request. */
  checkResponse(response: ClientResponse, request?: string | PlainRequest): Promise<Finding[]>;
}

/** Reads contracts once so that many exchanges can be checked. It rejects if any part of a contract cannot be read. */
export async function createChecker(
  contracts: string | readonly string[] = [],
  options: CheckerOptions = {},
): Promise<Checker> {
  const { servers = [] } = options;
  const { openChecker } = await import('./commands/checker.ts');
  try {
    const checker = await openChecker(await resolveApiConfiguration(contracts, options), [servers].flat());
    return {
      check: (exchange) => checker.check(exchange).map(plainFinding),
      checkResponse: async (response: FetchResponse | ClientResponse, request?: string | PlainRequest) =>
        (await checker.checkResponse(response, request)).map(plainFinding),
    };
  } catch (error) {
    throw new Error(describeFailure(error), { cause: error });
  }
}
