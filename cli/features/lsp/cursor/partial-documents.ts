import { Lines } from '../../../../functions/document/lines.ts';
import { type Node, rootOf, type Source } from '../../../../functions/document/node.ts';
import { References } from '../../../../functions/document/references.ts';
import { isRemote } from '../../../../functions/document/uri.ts';
import { realPath } from '../../../files/paths.ts';
import type { ServerView } from '../view.ts';
import { type PartialDocument, parsePartialDocument } from './partial-parser.ts';

interface PartialFile {
  readonly text: string;
  readonly document: PartialDocument;
  readonly source: Source;
}

export interface FilePosition {
  readonly file: string;
  readonly line: number;
  readonly character: number;
}

/** The files that one request reads, each parsed once from its current text with the forgiving parser. */
export class PartialDocuments {
  /** Keyed by real path, because the editor and a `$ref` may reach one file through different symbolic links. */
  private readonly files = new Map<string, PartialFile>();

  constructor(readonly view: ServerView) {}

  add(uri: string, text: string, cursor?: number): PartialFile {
    const document = parsePartialDocument(text, cursor);
    const file = { text, document, source: { uri, data: document.data } };
    this.files.set(realPath(uri), file);
    return file;
  }

  rootOf(uri: string): Node | undefined {
    // A path that starts with two slashes would open a network share on Windows.
    if (isRemote(uri) || uri.startsWith('//')) return undefined;
    const known = this.files.get(realPath(uri));
    if (known) return rootOf(known.source);
    const text = this.view.textOf(uri);
    return text === undefined ? undefined : rootOf(this.add(uri, text).source);
  }

  references(root: Node, resolvesIds: boolean): References {
    return new References((uri) => this.rootOf(uri)?.source ?? {}, resolvesIds, new Set([root.source]));
  }

  /**
   * Returns the last segment of each JSON pointer in the files read so far, such as `Error` for `#/definitions/Error`.
   */
  namesPointedAt(): Set<string> {
    const pointers = [...this.files.values()].flatMap(({ text }) => text.match(/#\/[^\s"',}]*/g) ?? []);
    return new Set(pointers.map((pointer) => pointer.slice(pointer.lastIndexOf('/') + 1)));
  }

  /** Returns the position of a code or reason that is a key of this mapping. */
  formatLocation({ source, value }: Node, name: string): FilePosition | undefined {
    const file = this.files.get(realPath(source.uri));
    const offset = file?.document.names.get(value)?.get(name);
    return file && offset !== undefined ? { file: source.uri, ...new Lines(file.text).position(offset) } : undefined;
  }
}
