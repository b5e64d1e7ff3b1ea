import type { Contract, Operation } from '../contract/model.ts';
import { documents } from '../contract/operations.ts';
import { shorten } from '../text/wording.ts';
import type { Exchange } from './exchange.ts';
import { maskPath } from './mask.ts';
import { type Mount, Mounts, type Site } from './mounts.ts';
import { isLiteral, rankOf, segmentsOf } from './segments.ts';
import type { Template } from './templates.ts';
import { pathAt } from './url.ts';
import { closestVariant } from './variants.ts';

/** The contract and operation that an exchange belongs to. */
export interface Routed {
  /** The origin in a form that is safe to print. It is empty if the recording has no origins. */
  readonly origin: string;
  /**
   * Whether the origin serves the API. `if-confirmed` means that it does if any of its exchanges has an `operation`.
   */
  readonly belongs: 'yes' | 'if-confirmed' | 'no';
  /** Undefined only if `belongs` is `no`. */
  readonly contract: Contract | undefined;
  readonly operation: Operation | undefined;
  /** If no operation matches, this is one that has the same path and another method. */
  readonly sibling?: Operation | undefined;
  /** Present if the request is below a base path and matches no operation. */
  readonly unmatched?: {
    /** The path below the base path. It is not masked, so never print it. */
    readonly path: string;
    /** Whether the base path is literal, or the path starts like a documented one. */
    readonly isAmongOperations: boolean;
  };
  /** Returns the path below the base path, safe to print: the documented template, or else the masked path. */
  maskedPath(): string;
}

interface RouteMatch {
  readonly mount: Mount;
  /** The path below the mount's base. */
  readonly rest: string;
  readonly template: Template;
}

interface Miss {
  readonly mount: Mount;
  readonly rest: string;
  /** The longest prefix of the path that matches a documented path, in the contract's spelling. */
  readonly start: readonly string[];
  readonly sibling: Operation | undefined;
}

/** Returns the reason to skip an exchange regardless of its origin, if there is one. */
export function skipReason(exchange: Exchange): 'failed' | 'preflight' | undefined {
  if (!(exchange.status >= 100)) return 'failed';
  const isPreflight = exchange.method === 'OPTIONS' && exchange.requestHeader?.('access-control-request-method');
  return isPreflight ? 'preflight' : undefined;
}

/** An access log has no headers, so we assume that an OPTIONS request with no operation is a CORS preflight. */
export function seemsPreflight({ method, requestHeader }: Exchange, { operation }: Routed): boolean {
  return method === 'OPTIONS' && !requestHeader && !operation;
}

/** Finds the contract and operation that an exchange belongs to. */
export class Router {
  readonly #mounts: Mounts;

  /** `servers` are the values of `--server`, which the caller has validated with `serverProblem`. */
  constructor(contracts: readonly Contract[], servers: readonly string[] = [], ignoreCase = false) {
    this.#mounts = new Mounts(contracts, servers, ignoreCase);
  }

  route(exchange: Exchange): Routed {
    const site = this.#mounts.siteOf(exchange.url);
    const path = site.mounts.length === 0 ? '' : pathAt(exchange.url, site.text.length);
    const match = bestMatch(site, path, exchange);
    if (!match || isRejectedByLiteralPath(match, exchange) || isRejectedHead(match, exchange))
      return unmatched(site, path);
    const operation = operationOf(match, exchange);
    const { belongs, contract } = match.mount;
    return { origin: site.origin, belongs, contract, operation, maskedPath: () => operation.path };
  }
}

function bestMatch(site: Site, path: string, exchange: Exchange): RouteMatch | undefined {
  let best: RouteMatch | undefined;
  for (const mount of site.mounts) {
    if (best && mount.tier < best.mount.tier) break;
    const rest = below(mount, path);
    const template = rest === undefined ? undefined : mount.templates.find(exchange.method, rest, exchange.status);
    if (rest === undefined || !template) continue;
    const match = { mount, rest, template };
    if (!best || beats(match, best, path, exchange)) best = match;
  }
  return best;
}

/** Returns the part of a path after the mount's base path, or undefined if it does not start with that. */
function below({ base }: Mount, path: string): string | undefined {
  if (!path.startsWith('/')) return undefined;
  const length = base ? base.exec(path)?.[0].length : 0;
  if (length === undefined) return undefined;
  // A client that joins `/v1/` and `/ledgers` doubles the slash.
  const start = path.startsWith('//', length) ? length + 1 : length;
  return path.slice(start, path.endsWith('//') ? -1 : path.length) || '/';
}

/** The more literal path wins, then the more literal host, then the operation that documents the status. */
function beats(match: RouteMatch, other: RouteMatch, path: string, exchange: Exchange): boolean {
  const keyOf = (each: RouteMatch) =>
    [
      rankOfBase(each.mount, each.rest, path) + each.template.rank,
      Number(each.mount.isExact),
      Number(documents(operationOf(each, exchange), String(exchange.status))),
    ].join(' ');
  return match.template !== other.template && keyOf(match) > keyOf(other);
}

function rankOfBase(mount: Mount, rest: string, path: string): string {
  const segments = path.slice(0, rest === '/' ? undefined : -rest.length).split('/');
  return (mount.hasLiteralBase ? '3' : '1').repeat(segments.filter(Boolean).length);
}

function operationOf({ template: { operations }, rest }: RouteMatch, exchange: Exchange): Operation {
  return (operations.length === 1 && operations[0]) || closestVariant(operations, exchange, rest);
}

/**
 * Whether a 405 came from a more literal path that lacks the method. Some routers reject `DELETE /users/me` without
 * trying `DELETE /users/{id}`, so that 405 is not a response of the templated operation.
 */
function isRejectedByLiteralPath({ mount, rest, template }: RouteMatch, { status }: Exchange): boolean {
  if (status !== 405) return false;
  const literals = (operation: Operation | undefined) => segmentsOf(operation?.path ?? '').filter(isLiteral).length;
  return literals(mount.templates.sibling(rest)) > literals(template.operations[0]);
}

/** HEAD falls back to GET, but a 405 says that the service has no such fallback. It is not a response of the GET. */
function isRejectedHead({ template }: RouteMatch, { method, status }: Exchange): boolean {
  return status === 405 && method === 'HEAD' && template.operations[0]?.method === 'GET';
}

/** Assigns a request that matches no operation to the contract that matches the longest prefix of its path. */
function unmatched({ origin, mounts }: Site, path: string): Routed {
  let best: Miss | undefined;
  for (const mount of mounts) {
    const rest = below(mount, path);
    if (rest === undefined) continue;
    const miss = { mount, rest, start: mount.templates.start(rest), sibling: mount.templates.sibling(rest) };
    if (!best || nearness(miss, path) > nearness(best, path)) best = miss;
  }
  if (!best) {
    return { origin, belongs: 'no', contract: undefined, operation: undefined, maskedPath: () => maskPath(path) };
  }
  const { mount, rest, start, sibling } = best;
  const maskedPath = () => (sibling ? shorten(`/${segmentsOf(sibling.path).join('/')}`, 300) : maskPath(rest, start));
  const { belongs, contract, hasLiteralBase } = mount;
  const isAmongOperations = hasLiteralBase || start.some(isLiteral);
  return {
    origin,
    belongs,
    contract,
    operation: undefined,
    sibling,
    unmatched: { path: rest, isAmongOperations },
    maskedPath,
  };
}

/** Returns a sort key that is greater for a closer miss. */
function nearness({ mount, rest, start, sibling }: Miss, path: string): string {
  const rank = rankOfBase(mount, rest, path) + start.map(rankOf).join('');
  return [Number(mount.belongs === 'yes'), Number(sibling !== undefined), rank].join(' ');
}
