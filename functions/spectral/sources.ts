import { ParseError } from '../document/limits.ts';
import type { Opener } from '../document/load.ts';
import type { Source } from '../document/node.ts';
import { decodePercent, isRemote, relativePath } from '../document/uri.ts';
import { parseYaml } from '../document/yaml.ts';
import { remember } from '../remember.ts';
import type { Inventory, SpectralDocument } from './inventory.ts';
import { withIndexedRanges } from './ranges.ts';

/** The files of a contract as Spectral has loaded them. */
export class SpectralSources {
  readonly documents: Map<Source, SpectralDocument> = new Map();
  private readonly sources = new Map<string, Source | null>();
  private readonly requests = new Map<string, Promise<unknown> | null>();

  constructor(private readonly inventory: Inventory) {}

  /** Null if the root does not parse. */
  root(): Source | null {
    const { document } = this.inventory;
    return this.sourceOf(document.source ?? '', document);
  }

  readonly open: Opener = (uri) => {
    const known = this.sources.get(uri);
    if (known !== undefined) return known ?? {};
    const { referencedDocuments } = this.inventory;
    const document =
      referencedDocuments[uri] ?? Object.entries(referencedDocuments).find(([key]) => decodePercent(key) === uri)?.[1];
    return (document ? this.sourceOf(uri, document) : this.request(uri)) ?? {};
  };

  /** Spectral never looks beside a `$ref`, so a file that only a 3.1 sibling names is asked for here, once. */
  private request(uri: string): Promise<unknown> | null {
    const { resolver, parseResolveResult, document } = this.inventory;
    if (!resolver || document.source === null) return null;
    return remember(this.requests, uri, () => {
      const $ref = isRemote(uri) ? uri : relativePath(document.source as string, uri);
      const done = () => this.requests.set(uri, null);
      return resolver.resolve({ $ref }, { baseUri: document.source, parseResolveResult }).then(done, done);
    });
  }

  private sourceOf(uri: string, document: SpectralDocument): Source | null {
    return remember(this.sources, uri, () => {
      const source = read(uri, document);
      if (source) this.documents.set(source, withIndexedRanges(document));
      return source;
    });
  }
}

function read(uri: string, document: SpectralDocument): Source | null {
  // A team may switch these two complaints off, so the rules must not fall silent on them.
  const isFatal = ({ severity, message }: { severity: number; message: string }) =>
    severity === 0 && !/^(?:Mapping key|Duplicate key)/.test(message);
  if (document.diagnostics.some(isFatal)) return null;
  // Spectral copies what an alias stands for, and lets a late merge key beat a local one. Only the text tells.
  const { input } = document as { input?: unknown };
  if (typeof input === 'string' && !/^\s*\{\s*"/.test(input) && /[:,[-]\s*&[^\s&]|<<\s*:/.test(input)) {
    try {
      return parseYaml(input, uri).source;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
    }
  }
  return { uri, data: document.data };
}
