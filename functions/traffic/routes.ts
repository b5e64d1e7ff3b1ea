import type { Contract, Operation } from '../contract/model.ts';
import { documents } from '../contract/operations.ts';
import { shorten } from '../text/wording.ts';
import type { Exchange } from './exchange.ts';
import { maskPath } from './mask.ts';
import { type Mount, Mounts, type Site } from './mounts.ts';
import { isLiteral, rankOf, segmentsOf, type Template } from './templates.ts';
import { pathAt } from './url.ts';
import { closestVariant } from './variants.ts';

export interface Routed {
  /** Fit for a message. Empty where the recording has none. */
  readonly origin: string;
  /** `if-confirmed`: the origin is the API's once any of its exchanges has an `operation`. */
  readonly belongs: 'yes' | 'if-confirmed' | 'no';
  /** Absent only if it does not belong. */
  readonly contract: Contract | undefined;
  readonly operation: Operation | undefined;
  /** Where no operation matches, one that has the path with another method. */
  readonly sibling?: Operation | undefined;
  /** The path below the server, fit for a message: a template, or else masked. */
  maskedPath(): string;
}

interface Match {
  readonly mount: Mount;
  /** The path below the mount's base. */
  readonly rest: string;
  readonly template: Template;
}

interface Miss {
  readonly mount: Mount;
  readonly rest: string;
  /** The documented segments that it starts with. */
  readonly start: readonly string[];
  readonly sibling: Operation | undefined;
}

/** Why an exchange is not judged, whatever its origin. */
export function skipped(exchange: Exchange): 'failed' | 'preflight' | undefined {
  if (!(exchange.status >= 100)) return 'failed';
  const isPreflight = exchange.method === 'OPTIONS' && exchange.requestHeader?.('access-control-request-method');
  return isPreflight ? 'preflight' : undefined;
}

/** With no headers, as in an access log, an OPTIONS that no operation has is taken for a browser's. */
export function seemsPreflight({ method, requestHeader }: Exchange, { operation }: Routed): boolean {
  return method === 'OPTIONS' && !requestHeader && !operation;
}

/** Tells which operation of which contract an exchange is. */
export class Router {
  readonly #mounts: Mounts;

  /** `servers` are the values of `--server`, in which `serverProblem` has found nothing. */
  constructor(contracts: readonly Contract[], servers: readonly string[] = []) {
    this.#mounts = new Mounts(contracts, servers);
  }

  route(exchange: Exchange): Routed {
    const site = this.#mounts.siteOf(exchange.url);
    const path = site.mounts.length === 0 ? '' : pathAt(exchange.url, site.text.length);
    const match = bestMatch(site, path, exchange);
    if (!match || isRejectedByLiteralPath(match, exchange)) return unmatched(site, path);
    const operation = operationOf(match, exchange);
    const { belongs, contract } = match.mount;
    return { origin: site.origin, belongs, contract, operation, maskedPath: () => operation.path };
  }
}

function bestMatch(site: Site, path: string, exchange: Exchange): Match | undefined {
  let best: Match | undefined;
  for (const mount of site.mounts) {
    if (best && mount.tier < best.mount.tier) break;
    const rest = below(mount, path);
    const template = rest === undefined ? undefined : mount.templates.find(exchange.method, rest);
    if (rest === undefined || !template) continue;
    const match = { mount, rest, template };
    if (!best || beats(match, best, path, exchange)) best = match;
  }
  return best;
}

function below({ base }: Mount, path: string): string | undefined {
  if (!path.startsWith('/')) return undefined;
  const length = base ? base.exec(path)?.[0].length : 0;
  if (length === undefined) return undefined;
  // A client that joins `/v1/` and `/ledgers` doubles the slash.
  const start = path.startsWith('//', length) ? length + 1 : length;
  return path.slice(start, path.endsWith('//') ? -1 : path.length) || '/';
}

/** The more literal path wins, then the more literal host, then the operation that documents the status. */
function beats(match: Match, other: Match, path: string, exchange: Exchange): boolean {
  const keyOf = (each: Match) =>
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

function operationOf({ template: { operations }, rest }: Match, exchange: Exchange): Operation {
  return (operations.length === 1 && operations[0]) || closestVariant(operations, exchange, rest);
}

/** Some routers stop at a literal path that lacks the method. Their 405 is not the template's answer. */
function isRejectedByLiteralPath({ mount, rest, template }: Match, { status }: Exchange): boolean {
  if (status !== 405) return false;
  const literals = (operation: Operation | undefined) => segmentsOf(operation?.path ?? '').filter(isLiteral).length;
  return literals(mount.templates.sibling(rest)) > literals(template.operations[0]);
}

/** Lays it on the contract that knows the most of the path. */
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
  return { origin, belongs: mount.belongs, contract: mount.contract, operation: undefined, sibling, maskedPath };
}

function nearness({ mount, rest, start, sibling }: Miss, path: string): string {
  const rank = rankOfBase(mount, rest, path) + start.map(rankOf).join('');
  return [Number(mount.belongs === 'yes'), Number(sibling !== undefined), rank].join(' ');
}
