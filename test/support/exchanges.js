import { Linter } from '../../cli/engine/linter.ts';
import { checkExchange } from '../../functions/traffic/check-exchange.ts';
import { jobFor } from './engines.js';

/** The contract as the command reads it, with what `lint` finds in it. */
export async function examine(input, options) {
  const job = jobFor(input, options);
  const { checked, result } = await new Linter(job).examine(job.targets[0]);
  return { contract: checked.contract, findings: result.findings };
}

/** An exchange. A body that is not text becomes JSON; with none, and with `headers: null`, that part was not recorded. The Content-Type is JSON unless `headers` has one. */
export function exchangeWith(status, body, { method = 'GET', headers = {}, ...more } = {}) {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  const all = { 'content-type': 'application/json', ...headers };
  const byName = new Map(Object.entries(all).map(([name, value]) => [name.toLowerCase(), value]));
  return {
    method,
    url: '/books',
    status,
    responseHeader: headers ? (name) => byName.get(name) : undefined,
    body: () => (text === undefined ? { missing: 'not-recorded' } : { text }),
    hasBody: text === undefined ? undefined : text !== '',
    ...more,
  };
}

/** Checks an exchange as one of the contract's first operation. */
export function checkFirst(contract, exchange) {
  const result = checkExchange(contract, contract.operations[0], exchange, () => '/books');
  return { ...result, rules: stemsOf(result.violations) };
}

export const stemsOf = (violations) =>
  violations
    .filter(({ waived }) => !waived)
    .map(({ rule }) => rule.replace('guardia-', ''))
    .sort();

/** A recording of exchanges as the checker takes them. `at` is in seconds. */
export function harOf(exchanges) {
  const entries = exchanges.map(({ method, url, status, headers = {}, body, at = 0 }) => ({
    startedDateTime: new Date(Date.UTC(2026, 0, 1) + at * 1000).toISOString(),
    time: 5,
    request: { method, url, headers: [] },
    response: {
      status,
      headers: Object.entries(headers).map(([name, value]) => ({ name, value })),
      content: { text: typeof body === 'string' ? body : JSON.stringify(body) },
    },
  }));
  return { log: { version: '1.2', entries } };
}
