import { ParseError } from '../document/limits.ts';
import type { Opener } from '../document/load.ts';
import type { Source } from '../document/node.ts';
import { decodePercent, isRemote } from '../document/uri.ts';
import { remember } from '../remember.ts';
import type { Inventory, LocatedDocument, SpectralDocument } from './inventory.ts';
import { parseText } from './parse.ts';
import { withFirstLines, withOurRanges } from './ranges.ts';
import { readFile, withoutMark } from './read-file.ts';

/**
 * The files of a contract when it is linted by Spectral. We parse their text again, because Spectral's data has no
 * positions, duplicates YAML aliases, and lets a late merge key override a local key.
 */
export class SpectralSources {
  readonly documents: Map<Source, LocatedDocument> = new Map();
  private readonly sources = new Map<string, Source | null>();
  private readonly requests = new Map<string, Promise<unknown>>();

  constructor(private readonly inventory: Inventory) {}

  /** Null if the root does not parse. */
  root(): Source | null {
    const { document } = this.inventory;
    const uri = document.source ?? '';
    return remember(this.sources, uri, () => this.adopt(uri, document));
  }

  readonly open: Opener = (uri) => {
    if (!this.sources.has(uri)) {
      const name = this.spectralsNameFor(uri);
      if (name === undefined || !this.inventory.graph?.hasNode(name))
        return remember(this.requests, uri, async () => this.sources.set(uri, await this.request(uri)));
      this.sources.set(uri, this.loaded(uri));
    }
    return this.sources.get(uri) ?? { problem: 'names a file that is missing or does not parse.' };
  };

  /**
   * Loads a file that Spectral has not loaded in this run, such as one that only a sibling of a 3.1 `$ref` refers to.
   */
  private async request(uri: string): Promise<Source | null> {
    const { resolver, parseResolveResult, document } = this.inventory;
    if (!resolver || document.source === null) return null;
    if (isRemote(uri)) {
      await resolver.resolve({ $ref: uri }, { baseUri: document.source, parseResolveResult }).catch(() => undefined);
      return this.loaded(uri);
    }
    const text = await readFile(resolver, uri);
    return text === undefined ? null : this.parse(uri, uri, text);
  }

  private spectralsNameFor(uri: string): string | undefined {
    const { referencedDocuments } = this.inventory;
    return referencedDocuments[uri] ? uri : Object.keys(referencedDocuments).find((key) => decodePercent(key) === uri);
  }

  private loaded(uri: string): Source | null {
    const document = this.inventory.referencedDocuments[this.spectralsNameFor(uri) ?? uri];
    return document ? this.adopt(uri, document) : null;
  }

  private adopt(uri: string, document: SpectralDocument): Source | null {
    // A team may turn these two parser errors off, so they must not stop our rules from running.
    const isFatal = ({ severity, message }: { severity: number; message: string }) =>
      severity === 0 && !/^(?:Mapping key|Duplicate key)/.test(message);
    if (document.diagnostics.some(isFatal)) return null;
    const text = typeof document.input === 'string' ? withoutMark(document.input) : '';
    const parsed = text === '' ? null : this.parse(uri, document.source, text);
    if (parsed) return parsed;
    const source = { uri, data: document.data };
    this.documents.set(source, withFirstLines(document, text));
    return source;
  }

  private parse(uri: string, name: string | null, text: string): Source | null {
    try {
      const { source, outline } = parseText(text, uri, { lastKeyWins: true });
      this.documents.set(source, withOurRanges(name, source.data, text, outline));
      return source;
    } catch (error) {
      if (error instanceof ParseError) return null;
      throw error;
    }
  }
}
