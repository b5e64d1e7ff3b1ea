// Works out what a request allows its error body to show: a debug object, and the origin and path that it was sent to.
import type { DebugPolicy } from '../../contract/exposed-text.ts';
import type { Preset } from '../../preset.ts';
import type { Exchange } from '../exchange.ts';
import { canonical, originEnd, pathAt, readOrigin } from '../url.ts';

/** If the recording has no request headers, the request may have asked, so only a leak in the object is reported. */
export function debugPolicyOf({ requestHeader }: Exchange, { debugHeader }: Preset): DebugPolicy {
  if (!debugHeader) return 'report';
  if (!requestHeader) return 'search';
  const values = requestHeader(debugHeader.name.toLowerCase())?.split(',');
  return values?.every((value) => value.trim().toLowerCase() === debugHeader.value.toLowerCase()) ? 'skip' : 'report';
}

export function unaskedDebugDetail({ debugHeader }: Preset): string {
  const advice = debugHeader
    ? `Make the service send it only to a request with "${debugHeader.name}: ${debugHeader.value}".`
    : 'Remove it in the service, or name the header that asks for it as "debugHeader" in your preset.';
  return ` with a debug object that the request did not ask for. ${advice}`;
}

/** The parts of a request's URL that its error may repeat. */
export interface OwnUrl {
  readonly origins: readonly string[];
  readonly path: string;
}

export function ownPathOf({ url }: Exchange): string {
  return pathAt(url, originEnd(url));
}

/** Whether a path is the request's. A gateway may have removed a prefix before the service saw it. */
export function isOwnPath(path: string, own: OwnUrl): boolean {
  return own.path.endsWith(canonical(path));
}

/** Returns the spellings of the request's origin. If the recorded URL is only a path, the Host header gives it. */
export function ownOriginsOf({ url, requestHeader }: Exchange): readonly string[] {
  const origin = url.slice(0, originEnd(url));
  if (origin) return readOrigin(origin).spellings;
  const host = requestHeader?.('host');
  return host ? ['http', 'https'].flatMap((scheme) => readOrigin(`${scheme}://${host}`).spellings) : [];
}

/** Matches the origin of a URL that has no user or password. */
const ORIGIN = /(?<![\w+.-])https?:\/\/(?![^\s/?#]{0,500}@)(?:\[[\da-f:.]+\]|[\w-]+(?:\.[\w-]+)*)(?::\d+)?/gi;

/** Replaces these origins with a public one. The rest of each URL stays, because its query may hold a credential. */
export function withoutOrigins(text: string, origins: readonly string[]): string {
  if (origins.length === 0) return text;
  return text.replace(ORIGIN, (origin) => (origins.includes(origin.toLowerCase()) ? 'https://example.com' : origin));
}
