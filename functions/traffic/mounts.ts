import type { Contract } from '../contract/model.ts';
import { remember } from '../remember.ts';
import { givenServers, names, type Server, serverLists } from './servers.ts';
import { detached } from './tally.ts';
import { Templates } from './templates.ts';
import { type Origin, originEnd, readOrigin } from './url.ts';

/** Origins are only cached, so forgetting them costs time and nothing else. */
const MOST_SITES = 1000;
const LONGEST_CACHED = 500;

/** Operations of one contract, below one base path. */
export interface Mount {
  readonly contract: Contract;
  readonly templates: Templates;
  readonly base: RegExp | undefined;
  readonly hasLiteralBase: boolean;
  readonly isExact: boolean;
  readonly belongs: 'yes' | 'if-confirmed';
  /** A match in a higher tier wins: a server that names the origin, and then an operation's own server. */
  readonly tier: number;
}

/** What may be served at an origin. */
export interface Site {
  readonly origin: string;
  /** The origin as the URL writes it, with any password. */
  readonly text: string;
  /** From the highest tier down. */
  readonly mounts: readonly Mount[];
}

/** Operations at a server. They are not its own if the contract gives some of them other servers. */
interface ServedOperations {
  readonly contract: Contract;
  readonly templates: Templates;
  readonly server: Server;
  readonly isOwn: boolean;
}

/** The servers of all contracts, by the origins that they take. */
export class Mounts {
  readonly #served: readonly ServedOperations[];
  readonly #sites = new Map<string, Site>();
  /** Most origins share their mounts with others. */
  readonly #shared = new Map<string, readonly Mount[]>();
  #last: Site | undefined;

  constructor(contracts: readonly Contract[], servers: readonly string[]) {
    const given = servers.flatMap(givenServers);
    // A tie must not depend on the order of the arguments.
    const sorted = contracts.toSorted((a, b) => (a.root.source.uri < b.root.source.uri ? -1 : 1));
    this.#served = sorted.flatMap((contract) => servedOperationsOf(contract, given));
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

function servedOperationsOf(contract: Contract, given: readonly Server[]): ServedOperations[] {
  const all = new Templates(contract.operations);
  const lists = serverLists(contract);
  const served = lists.flatMap(({ servers, operations }) => {
    const own = operations.length === contract.operations.length ? all : new Templates(operations);
    return servers.flatMap((server) => [
      { contract, server, templates: own, isOwn: true },
      { contract, server, templates: all, isOwn: false },
    ]);
  });
  const bases = new Map(served.map(({ server }) => [server.base?.source, server.base]));
  // A given origin with no path stands both for the whole server and for its host alone.
  const found = given.flatMap((server) =>
    server.base ? [server] : [server, ...[...bases.values()].map((base) => ({ ...server, base }))],
  );
  return [...served, ...found.map((server) => ({ contract, server, templates: all, isOwn: true }))];
}

function claimOf(server: Server, origin: Origin | undefined): Mount['belongs'] | undefined {
  // In an access log, only the base path tells that a line is this API's.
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
