import type { Contract } from '../contract/model.ts';
import { remember } from '../remember.ts';
import { givenServers, names, type Server, serverLists } from './servers.ts';
import { detached } from './tally.ts';
import { Templates } from './templates.ts';
import { type Origin, originEnd, readOrigin } from './url.ts';

/** The size of the cache of origins. Clearing it only costs time. */
const MOST_SITES = 1000;
const LONGEST_CACHED = 500;

/** The operations of one contract that are served below one base path. */
export interface Mount {
  readonly contract: Contract;
  readonly templates: Templates;
  readonly base: RegExp | undefined;
  readonly hasLiteralBase: boolean;
  /** Whether the server names this origin without a variable in its host. */
  readonly isExact: boolean;
  readonly belongs: 'yes' | 'if-confirmed';
  /**
   * A match in a higher tier wins. A server that names the origin ranks highest. Among those that are equal in that, an
   * operation's own server ranks above one that the contract declares for other operations.
   */
  readonly tier: number;
}

/** An origin, with the mounts that may be served there. */
export interface Site {
  readonly origin: string;
  /** The origin exactly as it is in the URL. It may include a password, so never print it. */
  readonly text: string;
  /** Sorted by tier, highest first. */
  readonly mounts: readonly Mount[];
}

/** A server and operations that it may serve. `isOwn` is false if the contract may assign them to other servers. */
interface ServedOperations {
  readonly contract: Contract;
  readonly templates: Templates;
  readonly server: Server;
  readonly isOwn: boolean;
}

/** Finds the mounts that may be served at a URL's origin, among the servers of all contracts. */
export class Mounts {
  readonly #served: readonly ServedOperations[];
  readonly #sites = new Map<string, Site>();
  /** Most origins have the same mounts as others, so equal lists are built only once. */
  readonly #shared = new Map<string, readonly Mount[]>();
  #last: Site | undefined;

  constructor(contracts: readonly Contract[], servers: readonly string[], ignoreCase: boolean) {
    const given = servers.flatMap(givenServers);
    // A tie must not depend on the order of the arguments.
    const sorted = contracts.toSorted((a, b) => (a.root.source.uri < b.root.source.uri ? -1 : 1));
    this.#served = sorted
      .flatMap((contract) => servedOperationsOf(contract, given, ignoreCase))
      .map((served) => (ignoreCase ? { ...served, server: inAnyCase(served.server) } : served));
  }

  siteOf(url: string): Site {
    const last = this.#last;
    if (last && url[last.text.length] === '/' && url.startsWith(last.text)) return last;
    const text = url.slice(0, originEnd(url));
    const site = this.#sites.get(text) ?? this.#read(detached(text));
    this.#last = site.mounts.length > 0 ? site : last;
    return site;
  }

  #read(text: string): Site {
    if (this.#sites.size >= MOST_SITES) this.#sites.clear();
    if (this.#shared.size >= MOST_SITES) this.#shared.clear();
    const origin = text === '' ? undefined : readOrigin(text);
    const claims = this.#served.map(({ server }) => claimOf(server, origin));
    const mounts = remember(this.#shared, claims.join(), () => mountsOf(this.#served, claims));
    const site = { origin: origin?.shown ?? '', text, mounts };
    if (text.length <= LONGEST_CACHED) this.#sites.set(text, site);
    return site;
  }
}

function inAnyCase(server: Server): Server {
  return { ...server, base: server.base && new RegExp(server.base, 'i') };
}

function servedOperationsOf(contract: Contract, given: readonly Server[], ignoreCase: boolean): ServedOperations[] {
  const all = new Templates(contract, contract.operations, ignoreCase);
  const lists = serverLists(contract);
  const served = lists.flatMap(({ servers, operations }) => {
    const own =
      operations.length === contract.operations.length ? all : new Templates(contract, operations, ignoreCase);
    return servers.flatMap((server) => [
      { contract, server, templates: own, isOwn: true },
      { contract, server, templates: all, isOwn: false },
    ]);
  });
  const bases = new Map(served.map(({ server }) => [server.base?.source, server.base]));
  // If `--server` has no path, try it both with no base path and with each base path of the contract.
  const found = given.flatMap((server) =>
    server.base ? [server] : [server, ...[...bases.values()].map((base) => ({ ...server, base }))],
  );
  return [...served, ...found.map((server) => ({ contract, server, templates: all, isOwn: true }))];
}

/** Says whether an origin belongs to a server: for certain, only once a request matches an operation, or not at all. */
function claimOf(server: Server, origin: Origin | undefined): Mount['belongs'] | undefined {
  // An access log has no origins, so only the base path can show that a line belongs to this API.
  if (!origin) return hasLiteralBase(server) ? 'yes' : 'if-confirmed';
  if (names(server, origin)) return 'yes';
  return origin.isHttp && (origin.isLoopback || !server.origin) ? 'if-confirmed' : undefined;
}

function hasLiteralBase({ base }: Server): boolean {
  return base !== undefined && /\w/.test(base.source);
}

function mountsOf(served: readonly ServedOperations[], claims: readonly (Mount['belongs'] | undefined)[]): Mount[] {
  const mounts = served.flatMap(({ contract, templates, server, isOwn }, index): Mount[] => {
    const belongs = claims[index];
    if (!belongs) return [];
    const tier = (belongs === 'yes' ? 2 : 0) + Number(isOwn);
    const isExact = belongs === 'yes' && server.isExact;
    return [{ contract, templates, base: server.base, hasLiteralBase: hasLiteralBase(server), isExact, belongs, tier }];
  });
  const bases = new Map<Templates, Set<string | undefined>>();
  return mounts
    .sort((a, b) => b.tier - a.tier || Number(b.isExact) - Number(a.isExact))
    .filter(({ templates, base }) => {
      const seen = remember(bases, templates, () => new Set());
      return !seen.has(base?.source) && seen.add(base?.source);
    });
}
