import { Duplex, finished, Readable } from 'node:stream';
import { UserError } from '../../../files/user-error.ts';

interface Cloneable {
  readonly body?: unknown;
  clone(): { readonly body?: unknown; text(): Promise<string> };
}

const texts = new WeakMap<Cloneable, Promise<string>>();

/**
 * Reads the body of a fetch `Response`, and leaves it readable. If it has not ended after `patience` milliseconds, the
 * result is undefined.
 */
export async function peekBody(response: Cloneable, patience?: number): Promise<string | undefined> {
  const stop = new AbortController();
  const text = texts.get(response) ?? read(response, stop.signal);
  texts.set(response, text);
  if (patience === undefined) return text;
  const timer = setTimeout(() => stop.abort(), patience);
  const stopped = new Promise<undefined>((resolve) => stop.signal.addEventListener('abort', () => resolve(undefined)));
  try {
    return await Promise.race([stopped, text]);
  } finally {
    clearTimeout(timer);
    if (stop.signal.aborted) texts.delete(response);
  }
}

async function read(response: Cloneable, signal: AbortSignal): Promise<string> {
  const source = response.body;
  if (!(source instanceof Readable) && 'pipe' in Object(source))
    throw new UserError('The body of this Response cannot be copied. Read it, and give it to check.');
  const clone = response.clone();
  const kept = response.body;
  const chunks: Uint8Array[] = [];
  if (source instanceof Readable && kept instanceof Duplex && kept !== source) {
    // node-fetch pipes the body into two streams, and stalls once the unread one is full. So we fill that one ourselves.
    source.unpipe();
    source.on('data', (chunk) => {
      if (!signal.aborted) chunks.push(Buffer.from(chunk));
      if (kept.writable) kept.write(chunk);
    });
    await new Promise<void>((resolve, reject) => {
      kept.on('error', reject);
      finished(source.resume(), { writable: false }, (error) => {
        if (error) kept.destroy(error);
        else resolve(void kept.end());
      });
    });
  } else if (clone.body instanceof ReadableStream) {
    const reader = clone.body.getReader();
    signal.addEventListener('abort', () => reader.cancel().catch(() => undefined));
    for (let part = await reader.read(); !part.done; part = await reader.read()) chunks.push(part.value);
  } else return clone.text();
  return new TextDecoder().decode(Buffer.concat(chunks));
}
