import { causeOf } from './user-error.ts';

const SECONDS = 10;
const MEGABYTES = 20;
const FILES = 200;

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
        (error) => this.files.set(url, new Error(failureOf(error))),
      );
      this.files.set(url, file);
    }
    return file;
  }
}

async function download(url: string): Promise<Buffer> {
  if (URL.canParse(url) && new URL(url).password) throw new Error('a URL may not hold credentials');
  const response = await fetch(url, { signal: AbortSignal.timeout(SECONDS * 1000) });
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
  return error.name === 'TimeoutError' ? `it did not arrive within ${SECONDS} seconds` : causeOf(error.cause ?? error);
}
