import type { Source } from './node.ts';
import { type Resource, Resources } from './resources.ts';
import { hasScheme, isRemote, resolveUri } from './uri.ts';

/**
 * Describes a broken reference. `problem` is absent if another finding, such as a parser error, already explains it.
 */
export interface Broken {
  readonly problem?: string;
}

export type OpenFile = (uri: string) => Source | Broken;

/** Resolves the part of a reference before `#` to a file, or to a schema with that `$id`. */
export class Locator {
  readonly resources: Resources;

  constructor(
    private readonly open: OpenFile,
    /** The files that references have led to so far. Any of them may contain the schema with a given `$id`. */
    private readonly files: Set<Source>,
  ) {
    this.resources = new Resources(files);
  }

  /** Opens a file by its path relative to another file. */
  file(from: Source, path: string): Source | Broken {
    return this.read(from, resolveUri(from.base ?? from.uri, path));
  }

  /**
   * Opens a file by its path relative to a schema resource. If that fails, tries the path relative to the resource's
   * file.
   */
  fileNear(from: Resource, path: string): Source | Broken {
    const { source } = from.root;
    const uri = resolveUri(from.location, path);
    const first = this.read(source, uri);
    if ('uri' in first || uri === resolveUri(source.base ?? source.uri, path)) return first;
    const second = this.file(source, path);
    return 'uri' in second || first.problem ? second : first;
  }

  /**
   * Resolves a reference as OpenAPI 3.1 does. It prefers a declared `$id` or `$self`, then a local file, and tries the
   * network last.
   */
  resource(from: Resource, path: string): Resource | Source | Broken {
    const { resources } = this;
    const { source } = from.root;
    const uri = resolveUri(from.uri, path);
    const own = resources.inFile(from, uri);
    if (own) return own;

    const near = isRemote(path) ? this.siblingWithId(from, uri) : this.register(this.fileNear(from, path));
    if (near && 'uri' in near && (near.uri === uri || resources.ofFile(near).uri === uri)) return near;
    const named = resources.named(uri)[0];
    if (named) return named;
    if (near && 'uri' in near) return near;
    const written = resources.writtenAs(source, path);
    if (written) return written;

    if (near && !isRemote(uri)) return near;
    const fetched = this.register(this.read(source, uri));
    return 'uri' in fetched ? fetched : (near ?? fetched);
  }

  /**
   * Finds a local file for a URL. If this file's `$id` is `https://example.com/a.json`, a reference to
   * `https://example.com/b.json` resolves to the `b.json` next to it, provided that file declares that `$id`.
   */
  private siblingWithId(from: Resource, uri: string): Source | undefined {
    const folder = from.uri.slice(0, from.uri.lastIndexOf('/') + 1);
    const path = uri.slice(folder.length);
    const isBeside = isRemote(folder) && uri.startsWith(folder) && /^[\w-][\w./-]*$/.test(path);
    if (!isBeside || hasScheme(from.location)) return undefined;
    const file = this.fileNear(from, path);
    if (!('uri' in file) || this.resources.ofFile(file).uri !== uri) return undefined;
    this.files.add(file);
    return file;
  }

  private register(file: Source | Broken): Source | Broken {
    if ('uri' in file) this.files.add(file);
    return file;
  }

  private read(from: Source, uri: string): Source | Broken {
    if (isRemote(from.uri) && !isRemote(uri))
      return { problem: 'names a local file from a remote one, which is never read.' };
    return uri === from.uri ? from : this.open(uri);
  }
}
