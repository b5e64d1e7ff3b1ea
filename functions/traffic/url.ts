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
  /** The origin as messages show it, without a user, a password or a default port. */
  readonly shown: string;
  /** The origin with its port, and also without it if that is the default. It is empty for an invalid URL. */
  readonly spellings: readonly string[];
  /** False for WebSocket URLs and for browser schemes such as `data:`. */
  readonly isHttp: boolean;
  readonly isLoopback: boolean;
}

/** Returns the index at which a URL's origin ends, or 0 if the URL is only a path. */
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

/** Returns the canonical path that begins at index `start`, without a query or a servlet's `;jsessionid`. */
export function pathAt(url: string, start: number): string {
  const query = url.indexOf('?', start);
  const path = url.slice(start, query < 0 ? url.length : query);
  return (UNUSUAL.test(path) ? canonical(path.replace(/#.*|;jsessionid=[^/#]*/gis, '')) : path) || '/';
}

/** Normalises a path by percent-encoding everything except letters, digits and `/._~-`. `%2F` is not decoded to `/`. */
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
