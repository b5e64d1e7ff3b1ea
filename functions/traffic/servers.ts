import type { Contract, Operation } from '../contract/model.ts';
import { isMapping, isText, member, type Node, textOf } from '../document/node.ts';
import { HIDDEN } from '../document/references.ts';
import { remember } from '../remember.ts';
import { canonical, type Origin, parseUrl, readOrigin } from './url.ts';

/** The placeholder in a URL for a server variable that has no `enum`. */
const ANY = '\0';
const VARIABLE = /\{([^{}]*)\}/;
/** If a variable's `enum` would give one server more URLs than this, the variable matches any value instead. */
const MOST_URLS = 2000;
/** Matches a URL such as `api.example.com/v1`. Strictly that is a relative path, but its author means a host. */
const BARE_HOST = /^(?:localhost|[^/.][^/]*\.(?:[a-z]{2,}|\0)|[\d.]{7,}|[^/]+:[\d\0]+)(?:\/|$)/i;
const PARTS = /^(?:(?:([^/:]*):)?\/\/(?:[^/]*@)?([^/]*))?(.*)$/s;

/** A server URL, as patterns that match recorded requests. */
export interface Server {
  /** Undefined if the server names no host. */
  readonly origin: RegExp | undefined;
  /** Whether the host has no variable in it. */
  readonly isExact: boolean;
  /** Matches the base path at the start of a path, up to the end of a segment. Absent if there is none. */
  readonly base: RegExp | undefined;
}

/** One `servers` list of a contract, and the operations that it applies to. */
export interface ServerList {
  readonly servers: readonly Server[];
  readonly operations: Operation[];
}

/** One URL of a server, with its variables filled in. */
export interface ServerAddress {
  /** In lower case. Empty for a relative URL. */
  readonly host: string;
  /** Such as `/v1`, with no slash at the end. Empty if there is none. */
  readonly basePath: string;
}

export function serverLists(contract: Contract): ServerList[] {
  const lists = new Map<string, ServerList>();
  const listAt = (layers: readonly Node[]): ServerList => {
    const urls = entriesAt(contract, layers).flatMap((entry) => urlsOf(entry));
    return remember(lists, urls.join('\n'), () => ({ servers: serversAt(urls), operations: [] }));
  };
  const shared = listAt([contract.root]);
  for (const operation of contract.operations)
    (hasOwnServers(contract, operation) ? listAt(operation.scopes) : shared).operations.push(operation);
  return [...lists.values()];
}

/**
 * Returns a function that says where an operation is served. A server variable takes each value of its `enum`, or
 * else its default. The result is undefined if a broken `$ref` hides a server.
 */
export function serverAddresses(contract: Contract): (operation: Operation) => ServerAddress[] | undefined {
  const addressesAt = (layers: readonly Node[]) => {
    const entries = entriesAt(contract, layers);
    if (entries.includes(HIDDEN.value)) return undefined;
    const urls = entries.flatMap((entry) => urlsOf(entry, (_before, fallback) => [fallback]));
    return (urls.length > 0 ? urls : ['/']).map((url) => {
      // A leading variable with no default, as in `{endpoint}/v1`, stands for the host.
      const { host = '', path } = partsOf(url.replace(/^\0(?=\/|$)/, `//${ANY}`));
      const segments = segmentsOf(path).map((segment) => `/${segment.replaceAll(ANY, '{}')}`);
      return { host: host.toLowerCase(), basePath: segments.join('') };
    });
  };
  const shared = addressesAt([contract.root]);
  return (operation) => (hasOwnServers(contract, operation) ? addressesAt(operation.scopes) : shared);
}

function hasOwnServers({ version }: Contract, { scopes }: Operation): boolean {
  return scopes.slice(1).some(({ value }) => member(value, version === 2 ? 'schemes' : 'servers') !== undefined);
}

function entriesAt(contract: Contract, layers: readonly Node[]): unknown[] {
  return contract.version === 2 ? swaggerEntries(contract, layers) : nearest(contract, layers, 'servers');
}

/** Says what is wrong with a value of `--server`, if anything. It never quotes the value, which may hold a password. */
export function serverProblem(url: string): string | undefined {
  const advice = 'Give a URL such as http://localhost:8080/v1, or a base path such as /v1.';
  if (/[?#]/.test(url)) return `A server has no query or fragment. ${advice}`;
  if (!/^(?:https?:\/\/[^/]|\/)/i.test(url)) return `A server starts with http://, https:// or /. ${advice}`;
  const filled = url.replace(/:\{[^{}]*\}/g, ':1').replace(/\{[^{}]*\}/g, 'a');
  const whole = filled.replace(/^\/\//, 'http://').replace(/^\//, 'http://a/');
  if (/\*/.test(whole)) return 'A server has no "*". Write a variable, as in https://{tenant}.example.com.';
  return /[\s{}\\]/.test(whole) || !parseUrl(whole) ? `This server is not a valid URL. ${advice}` : undefined;
}

/** Converts a value of `--server` into servers. */
export function givenServers(url: string): Server[] {
  return serversAt(urlsOf({ url }));
}

/** Whether a server's URL matches this origin. */
export function names(server: Server, origin: Origin): boolean {
  return origin.spellings.some((spelling) => server.origin?.test(spelling));
}

/** Returns the innermost list under `key` that is not empty. */
function nearest({ references }: Contract, layers: readonly Node[], key: string): unknown[] {
  const lists = layers.map((layer) => references.list(layer, key).map(({ value }) => value));
  return lists.findLast((list) => list.length > 0) ?? [];
}

function swaggerEntries(contract: Contract, layers: readonly Node[]): unknown[] {
  const [host, basePath] = ['host', 'basePath'].map((key) => contract.references.get(contract.root, key)?.value);
  const base = isText(basePath) ? basePath.replace(/^\/?/, '/') : '/';
  if (!isText(host)) return [{ url: base }];
  const schemes = nearest(contract, layers, 'schemes').filter(isText);
  const rest = `//${host.replace(/^\w+:\/\/|\/$/g, '')}${base}`;
  return schemes.length === 0 ? [{ url: rest }] : schemes.map((scheme) => ({ url: `${scheme}:${rest}` }));
}

/** The URLs of a Server Object: the one with its defaults, and one for each choice from its enums. */
function urlsOf(entry: unknown, valuesWithoutEnum = openValues): string[] {
  const url = isMapping(entry) ? member(entry, 'url') : entry;
  if (!isText(url)) return [];
  // The even indexes hold literal text, and the odd ones hold variable names.
  const pieces = url.trim().replaceAll(ANY, '').split(VARIABLE);
  let urls = [''];
  let usual = '';
  for (const [index, piece] of pieces.entries()) {
    const variable = member(member(entry, 'variables'), piece);
    const fallback = index % 2 === 0 ? piece : textOf(member(variable, 'default') ?? ANY);
    const listed = index % 2 === 0 ? [piece] : member(variable, 'enum');
    const isClosed = Array.isArray(listed) && listed.length > 0 && listed.length * urls.length <= MOST_URLS;
    const after = pieces[index + 1] ?? '';
    urls = urls.flatMap((before) =>
      (isClosed ? listed.map(textOf) : valuesWithoutEnum(before, fallback, after)).map((value) => before + value),
    );
    urls.length = Math.min(urls.length, MOST_URLS);
    usual += fallback;
  }
  return [...new Set(usual.includes(ANY) ? urls : [usual, ...urls])];
}

/**
 * Returns the patterns for a variable with no `enum`. It matches any value, but only in the parts of the URL (host,
 * port or path) that its default fills. `before` and `after` are the text around it.
 */
function openValues(before: string, fallback: string, after: string): string[] {
  const isUnknown = fallback === '' || fallback === ANY;
  const endsPart = after === '' || after.startsWith('/');
  if (before === '' && isUnknown && endsPart) return [''];
  // The variable must not extend the host, or api.example.com.evil.org would match.
  if (isUnknown && endsPart && /^[^/]*\/\/[^/]*[a-z\d]$/i.test(before)) return ['', `/${ANY}`, `:${ANY}`];
  if (fallback.startsWith(':')) return ['', `:${ANY}`];
  if (fallback.startsWith('.')) return [`.${ANY}`];
  if (!fallback.includes('/')) {
    if (before === '' && endsPart && BARE_HOST.test(fallback)) return [`//${ANY}`];
    return isUnknown && endsPart && before.endsWith('/') && !before.endsWith('//') ? ['', ANY] : [ANY];
  }
  if (fallback.includes('//')) return [fallback.replace(/^[^/]*\/\/[^/]*/, `//${ANY}`)];
  if (before.endsWith('//')) return [fallback.replace(/^[^/]*/, ANY)];
  return [fallback.replace(/[^/]+/g, ANY), fallback.startsWith('/') ? `/${ANY}` : ANY];
}

function serversAt(urls: readonly string[]): Server[] {
  const parts = (urls.length > 0 ? urls : ['/']).map((url) => {
    const { scheme, host, path } = partsOf(url);
    return { scheme: scheme || ANY, host, base: basePattern(path) };
  });
  const namesHost = parts.some(({ host }) => host);
  return parts.map(({ scheme, host, base }) => {
    // A URL made only of variables would match every third-party host in a browser's recording.
    const isAnywhere = host ? !/[a-z\d]/i.test(host.replace(/:\d+$/, '')) && !base?.isLiteral : !namesHost;
    const origin = isAnywhere ? undefined : host ? originPattern(scheme, host) : /^$/;
    return { origin, isExact: Boolean(host) && !host?.includes(ANY), base: base?.pattern };
  });
}

function partsOf(url: string): { scheme: string | undefined; host: string | undefined; path: string } {
  const [, scheme, host, path = ''] = PARTS.exec(BARE_HOST.test(url) ? `//${url}` : url) ?? [];
  return { scheme, host, path };
}

function segmentsOf(path: string): string[] {
  return path
    .replace(/[?#].*/s, '')
    .split('/')
    .filter((segment) => !/^\.{0,2}$/.test(segment));
}

function originPattern(scheme: string, authority: string): RegExp {
  const [, host = '', port = ''] = /^(.*?)(:[\d\0]*)?$/s.exec(authority) ?? [];
  const usual = host.includes(ANY) ? undefined : readOrigin(`http://${host}`).spellings[1]?.slice('http://'.length);
  const text = `${scheme}://${usual ?? host}${port === ':' ? '' : port}`;
  return new RegExp(`^${text.split(/\0+/).map(escaped).join('.*')}$`, 'i');
}

function basePattern(path: string): { pattern: RegExp; isLiteral: boolean } | undefined {
  const segments = segmentsOf(path);
  if (segments.length === 0) return undefined;
  const sources = segments.map((segment) => segment.split(/\0+/).map(canonical).map(escaped).join('[^/]*') || '[^/]+');
  return {
    pattern: new RegExp(`^/+${sources.join('/+')}(?![^/])`),
    isLiteral: segments.some((segment) => segment.replaceAll(ANY, '') !== ''),
  };
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
