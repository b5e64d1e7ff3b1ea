import { count } from '../../functions/text/wording.ts';
import { recordRedirect } from './redirects.ts';
import { causeOf } from './user-error.ts';

const SECONDS = 10;
export const MEGABYTES = 20;
const REDIRECTS = 10;
const FILES = 200;
/** In milliseconds. A longer timer would fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Fetches each remote file once in a run, within limits. */
export class RemoteFiles {
  private readonly files = new Map<string, Buffer | Error | Promise<unknown>>();

  /**
   * Returns the file's bytes, or the error from fetching it. While it is downloading, returns a promise: await it and
   * call again.
   */
  get(url: string): Buffer | Error | Promise<unknown> {
    let file = this.files.get(url);
    if (!file) {
      if (this.files.size >= FILES) return new Error(`a run fetches at most ${FILES} files`);
      file = download(url).then(
        (bytes) => this.files.set(url, bytes),
        (error) => this.files.set(url, error),
      );
      this.files.set(url, file);
    }
    return file;
  }
}

/** Fetches a file within a time and size limit. The message of an error is a short cause, such as "the server returned 404". */
export async function download(url: string, { seconds = SECONDS, httpsOnly = false } = {}): Promise<Buffer> {
  const finished = new AbortController();
  const timer = setTimeout(() => finished.abort(), Math.min(seconds * 1000, LONGEST_TIMER));
  try {
    return await followRedirects(new URL(url), httpsOnly, finished.signal);
  } catch (error) {
    if (finished.signal.aborted) throw new Error(`it did not arrive within ${count(seconds, 'second')}`);
    throw new Error(failureOf(error as Error));
  } finally {
    clearTimeout(timer);
    finished.abort();
  }
}

/** We follow redirects ourselves, because `fetch` would follow one to plain HTTP, and each URL may need another proxy. */
async function followRedirects(first: URL, httpsOnly: boolean, signal: AbortSignal): Promise<Buffer> {
  if (first.username || first.password) throw new Error('a URL may not hold credentials');
  for (let [url, redirects] = [first, 0]; redirects <= REDIRECTS; redirects++) {
    const response = await request(url, signal);
    const location = response.headers.get('location');
    if (location === null || ![301, 302, 303, 307, 308].includes(response.status)) {
      const bytes = await bodyOf(response);
      if (redirects > 0) recordRedirect(bytes, url.href);
      return bytes;
    }
    await response.body?.cancel();
    url = new URL(location, url);
    if (url.protocol !== 'https:' && (httpsOnly || url.protocol !== 'http:'))
      throw new Error('the server redirects to a URL that is not https');
    if (url.username || url.password) throw new Error('the server redirects to a URL that holds credentials');
  }
  throw new Error(`the server redirects more than ${REDIRECTS} times`);
}

async function request(url: URL, signal: AbortSignal): Promise<Response> {
  const variable = url.protocol === 'https:' ? 'https_proxy' : 'http_proxy';
  const proxy = process.env[variable] || process.env[variable.toUpperCase()];
  if (!proxy) return fetch(url, { signal, redirect: 'manual' });
  const { fetchThrough } = await import('./proxy.ts');
  return fetchThrough(proxy, url, signal);
}

async function bodyOf(response: Response): Promise<Buffer> {
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`the server returned ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MEGABYTES * 2 ** 20) throw new Error(`it is larger than the limit of ${MEGABYTES} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function failureOf(error: Error): string {
  // A host with several addresses gives one error for each, and no message of its own.
  return causeOf(error.cause instanceof AggregateError ? error.cause.errors[0] : (error.cause ?? error));
}
