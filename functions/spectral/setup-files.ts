import { conflictIn } from '../document/conflict.ts';
import { ParseError } from '../document/limits.ts';
import { Lines } from '../document/lines.ts';
import type { Path } from '../document/node.ts';
import { ProblemError } from '../document/problem.ts';
import type { SetupFile } from '../document/setup-file.ts';
import { isAbsolute, relativePath } from '../document/uri.ts';
import type { Resolver } from './inventory.ts';
import { parseText } from './parse.ts';
import { readFile } from './read-file.ts';

/** Thrown when a synchronous reader asks for a file that has not been fetched yet. */
class NotFetched extends Error {
  constructor(readonly uri: string) {
    super(uri);
  }
}

/** Reads the settings file, registries and baseline under Spectral. Each lint reads them afresh. */
export class SetupFiles {
  private readonly texts = new Map<string, string | undefined>();
  private readonly parsed = new Map<string, SetupFile>();

  constructor(
    private readonly resolver: Resolver,
    private readonly contract: string,
  ) {}

  /**
   * Finds the nearest file with this name in the contract's folder or above it. If the contract's path is relative, the
   * search ends in the working folder.
   */
  async nearest(name: string): Promise<string | undefined> {
    const folders = this.contract.split('/');
    while (folders.pop() !== undefined && (folders.length > 0 || !isAbsolute(this.contract))) {
      const uri = [...folders, name].join('/');
      if ((await this.fetch(uri)) !== undefined) return uri;
    }
    return undefined;
  }

  /**
   * Runs a synchronous reader that calls `text` and `open`. Whenever it needs a new file, fetches that and runs it
   * again.
   */
  async read<T>(reader: () => T): Promise<T> {
    for (;;) {
      try {
        return reader();
      } catch (error) {
        if (!(error instanceof NotFetched)) throw error;
        await this.fetch(error.uri);
      }
    }
  }

  nameOf(uri: string): string {
    return relativePath(this.contract, uri).replace(/^\.\//, '');
  }

  text(uri: string): string {
    if (!this.texts.has(uri)) throw new NotFetched(uri);
    const text = this.texts.get(uri);
    const at = { file: uri, name: this.nameOf(uri) };
    if (text === undefined) throw new ProblemError({ at, message: 'cannot read it.', isUnreadable: true });
    if (text.includes('\0')) throw new ProblemError({ at, message: 'Spectral reads only UTF-8. Save it as that.' });
    return text;
  }

  readonly open = (uri: string): SetupFile => {
    const known = this.parsed.get(uri);
    if (known) return known;
    const text = this.text(uri);
    const locationAt = (offset: number) => ({ file: uri, name: this.nameOf(uri), ...new Lines(text).position(offset) });
    try {
      const { source, outline } = parseText(text, uri);
      const locate = (path: Path) => {
        const { keyStart, start } = outline.closest(path);
        return locationAt(keyStart < 0 ? start : keyStart);
      };
      return this.parsed.set(uri, { source, locate }).get(uri) as SetupFile;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      const { offset, message } = conflictIn(text) ?? error;
      throw new ProblemError({ at: locationAt(offset), message });
    }
  };

  /** Returns a file's text, or undefined if it cannot be read. */
  async fetch(uri: string): Promise<string | undefined> {
    const text = await readFile(this.resolver, uri);
    this.texts.set(uri, text);
    return text;
  }
}
