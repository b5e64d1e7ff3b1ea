import path from 'node:path';
import { LimitError } from '../../functions/document/limits.ts';
import type { Opener } from '../../functions/document/load.ts';
import type { Source } from '../../functions/document/node.ts';
import type { Broken } from '../../functions/document/references.ts';
import { hasScheme, isRemote, shareOf } from '../../functions/document/uri.ts';
import { type Charset, decode } from '../files/encoding.ts';
import { besideReal } from '../files/links.ts';
import { ParsedFile, parse, type Unparsed, withRedirect } from '../files/parse.ts';
import { realPath } from '../files/paths.ts';
import { RemoteFiles } from '../files/remote.ts';
import { causeOf } from '../files/user-error.ts';
import type { Workspace } from '../files/workspace.ts';

/** How much text of referenced files stays parsed from one contract to the next. */
const CACHED_CHARACTERS = 32_000_000;

const NOT_A_FILE = { problem: 'is neither a file nor an HTTP URL. Point it at a file.' };

/**
 * Reads the files that `$ref`s point to. Contracts often share such a file, so it stays parsed from one to the next.
 */
export class ReferencedFiles {
  private readonly cache = new Map<string, ParsedFile | Unparsed>();
  private readonly remote: RemoteFiles | undefined;
  private cached = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly charset: Charset | undefined,
    /** Whether `--allow-remote-refs` was given. `never` is for commands that do not have the flag. */
    private readonly allowRemote: boolean | 'never',
    private readonly parser = parse,
  ) {
    this.remote = allowRemote === true ? new RemoteFiles() : undefined;
  }

  get(uri: string): ParsedFile | Unparsed | Required<Broken> | Promise<unknown> {
    let file = this.cache.get(uri);
    if (!file) {
      const bytes = this.read(uri);
      if (!Buffer.isBuffer(bytes)) return bytes;
      file = withRedirect(this.parser(uri, decode(bytes, this.charset)), bytes);
      this.cached += bytes.length;
      if (this.cached > CACHED_CHARACTERS) {
        this.cache.clear();
        this.cached = bytes.length;
      }
      this.cache.set(uri, file);
    }
    return file;
  }

  private read(uri: string): Buffer | Required<Broken> | Promise<unknown> {
    if (isRemote(uri)) {
      if (this.allowRemote === 'never')
        return { problem: 'is remote, and this command opens no connection. Keep a local copy.' };
      if (!this.remote)
        return {
          problem: 'is remote, so it was not read. Pass --allow-remote-refs to fetch it, or keep a local copy.',
        };
      const fetched = this.remote.get(uri);
      return fetched instanceof Error ? { problem: `cannot be fetched: ${fetched.message}.` } : fetched;
    }
    if (hasScheme(uri)) return NOT_A_FILE;
    try {
      return this.workspace(uri);
    } catch (error) {
      if (error instanceof LimitError) throw error;
      return { problem: `cannot be read: ${causeOf(error)}. Correct the path, which is relative to this file.` };
    }
  }
}

/** The files of one contract: its root, and each file that its references have opened so far. */
export class ContractFiles {
  readonly parsed = new Map<string, ParsedFile>();
  readonly unparsed = new Map<string, Unparsed>();
  private isBehindLink = false;

  constructor(
    readonly root: ParsedFile,
    private readonly referenced: ReferencedFiles,
    private readonly realOf = realPath,
  ) {
    this.parsed.set(root.source.uri, root);
  }

  readonly open: Opener = (uri) => {
    const file = this.find(uri);
    if (file instanceof ParsedFile) {
      this.parsed.set(file.source.uri, file);
      return file.source;
    }
    if (!('range' in file)) return file;
    this.unparsed.set(file.uri, file);
    return {};
  };

  /**
   * Finds a referenced file. If the contract is a symbolic link, we look next to the link first, as Spectral does, and
   * then next to the link's target.
   */
  private find(uri: string): ReturnType<ReferencedFiles['get']> {
    const root = this.root.source.uri;
    // Windows sends the user's credentials to any share that is opened, so only the contract's own is allowed.
    const share = shareOf(uri);
    if (share && share !== shareOf(root) && share !== shareOf(this.realOf(root))) return NOT_A_FILE;
    const known = this.parsed.get(uri) ?? (this.isBehindLink && uri === this.realOf(root) ? this.root : undefined);
    const file = known ?? this.referenced.get(uri);
    if (!('problem' in file) || !path.isAbsolute(uri)) return file;
    const other = besideReal(root, this.realOf(root), uri);
    if (other === uri) return file;
    this.isBehindLink = true;
    const second = other === this.realOf(root) ? this.root : (this.parsed.get(other) ?? this.referenced.get(other));
    return 'problem' in second ? file : second;
  }

  of(source: Source): ParsedFile {
    return this.parsed.get(source.uri) as ParsedFile;
  }
}
