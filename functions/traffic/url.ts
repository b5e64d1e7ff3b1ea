import { shorten } from '../text/wording.ts';

const DEFAULT_PORTS: ReadonlyMap<string, string> = new Map([
  ['http', '80'],
  ['https', '443'],
  ['ws', '80'],
  ['wss', '443'],
]);

const SCHEME = /^[a-z][a-z\d+.-]{0,30}:/i;
const LOOPBACK =
  /^(?:(?:.+\.)?localhost(?:\.localdomain)?|ip6-(?:localhost|loopback)|127(?:\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/;
const LONGEST_HOST = 255;
const UNUSUAL = /[^\w./~-]/;
const SPELLED = /%[\da-fA-F]{2}|[^\w./~-]/gu;

export interface Origin {
  /** As messages show it: no user, password or default port. */
  readonly shown: string;
  /** With its port, and without it too if that is the default. None for a URL that no server can have. */
  readonly spellings: readonly string[];
  /** HTTP, and not a socket or a browser's own scheme. */
  readonly isHttp: boolean;
  readonly isLoopback: boolean;
}

/** Where the origin of a URL ends: 0 if it is only a path. */
export function originEnd(url: string): number {
  if (url.startsWith('/')) return 0;
  const colon = url.indexOf(':');
  if (colon < 0) return 0;
  if (!url.startsWith('//', colon + 1)) return SCHEME.exec(url)?.[0].length ?? 0;
  let end = colon + 3;
  while (end < url.length && url[end] !== '/' && url[end] !== '?' && url[end] !== '#') end++;
  return end;
}

export function readOrigin(text: string): Origin {
  const url = parseUrl(text);
  if (!url?.hostname || url.hostname.length > LONGEST_HOST) {
    const shown = url && !url.hostname ? shorten(url.protocol) : '(invalid URL)';
    return { shown, spellings: [], isHttp: false, isLoopback: false };
  }
  const scheme = url.protocol.slice(0, -1);
  const host = url.hostname.replace(/\.$/, '').toLowerCase();
  const bare = `${scheme}://${host}`;
  const full = `${bare}:${url.port || DEFAULT_PORTS.get(scheme) || ''}`;
  return {
    shown: shorten(url.port ? full : bare),
    spellings: url.port ? [full] : [full, bare],
    isHttp: scheme === 'http' || scheme === 'https',
    isLoopback: LOOPBACK.test(host),
  };
}

export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

/** The path that starts at `start`, in its one spelling, without the session that a servlet appends. */
export function pathAt(url: string, start: number): string {
  const query = url.indexOf('?', start);
  const path = url.slice(start, query < 0 ? url.length : query);
  return (UNUSUAL.test(path) ? canonical(path.replace(/#.*|;jsessionid=[^/#]*/gis, '')) : path) || '/';
}

/** One spelling of a path: all is percent-encoded but letters, digits and `/._~-`, and `%2F` stays apart from `/`. */
export function canonical(path: string): string {
  return path.replace(SPELLED, (text) => {
    if (text.length === 3) {
      const char = String.fromCharCode(Number.parseInt(text.slice(1), 16));
      return char === '/' || UNUSUAL.test(char) ? text.toUpperCase() : char;
    }
    const point = text.codePointAt(0) ?? 0;
    if (point < 0x80) return `%${point.toString(16).toUpperCase().padStart(2, '0')}`;
    return encodeURIComponent(point >= 0xd800 && point <= 0xdfff ? '\ufffd' : text);
  });
}
