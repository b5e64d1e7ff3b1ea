// Reads one consumer's contract. It is untrusted data: we read only files of its own source, and none of its settings
// or rulesets.

import path from 'node:path';
import type { Standard } from '../../../functions/contract/read.ts';
import { remember } from '../../../functions/remember.ts';
import { type Finding, isBlocking } from '../../engine/finding.ts';
import { Linter } from '../../engine/linter.ts';
import type { Overview } from '../../engine/overview.ts';
import { countTowardsHeap } from '../../files/heap.ts';
import { type Parser, parse } from '../../files/parse.ts';
import { exists, isWithin, joinPath, realPath } from '../../files/paths.ts';
import { locationOf, UserError } from '../../files/user-error.ts';
import { disk, type Workspace } from '../../files/workspace.ts';
import { findSettings } from '../../project/settings.ts';
import type { Reader, RegistrySource } from './pull-source.ts';

const MAX_FILES = 5000;
const MAX_MEGABYTES = 100;
const PARALLEL_READS = 8;

export interface ConsumerSettings {
  readonly standard: Standard;
  readonly allowRemoteRefs: boolean;
}

/** Returns the contract's operations and errors. Throws if a part that may declare an error cannot be read. */
export async function readConsumerContract(
  source: RegistrySource,
  readFromSource: Reader,
  settings: ConsumerSettings,
): Promise<Overview> {
  const files = new FetchedFiles(source.label, source.isLocal ? withinRepository(source.file) : readFromSource);
  files.add(source.file, await readFromSource(source.file));
  const parsed = new Map<string, ReturnType<Parser>>();
  // The engine reads files synchronously, so we run it again until it asks for no file that we have not fetched.
  for (;;) {
    const result = await new Linter({
      settings: { ...settings, overviews: true, onlyRules: [] },
      workspace: files.workspace,
      realOf: source.isLocal ? realPath : (file) => file,
      parse: (uri, decoded) => remember(parsed, uri, () => parse(uri, decoded)),
      team: undefined,
    }).lint({ file: source.file, named: true });
    if (await files.fetchMissing()) continue;
    const unread = result?.findings.find(mayHideError);
    if (unread) throw new UserError({ at: locationOf(unread.source, unread.range.start), message: unread.message });
    if (!result?.overview) throw new UserError('it is not an OpenAPI contract');
    const { total = 0, foreign = 0 } = result.errorSchemas ?? {};
    // It may return the registry's codes under another preset, in a place where we do not look.
    if (total > 0 && foreign === total && !declaresErrors(result.overview))
      throw new UserError(
        `none of its error bodies has the format of the ${settings.standard.preset.name} preset, so its codes cannot be found`,
      );
    return result.overview;
  }
}

export function declaresErrors({ operations, catalogue }: Overview): boolean {
  return (
    catalogue.length > 0 || operations.some(({ statuses }) => statuses.some(({ response }) => response?.errors.length))
  );
}

/** The consumer's own registry does not apply, so a broken link to it, such as one into `node_modules`, hides nothing. */
function mayHideError(finding: Finding): boolean {
  const isRegistryLink = finding.code === 'invalid-ref' && finding.path.join('/') === 'x-known-errors/$ref';
  return isBlocking(finding) && !finding.hidesNoError && !isRegistryLink;
}

/** The files of one source that have been fetched so far, and those that the engine has asked for since. */
class FetchedFiles {
  private readonly files = new Map<string, Buffer | Error>();
  private readonly missing = new Set<string>();
  private bytes = 0;

  constructor(
    private readonly label: string,
    private readonly read: Reader,
  ) {}

  readonly workspace: Workspace = (file) => {
    const content = this.files.get(file);
    if (Buffer.isBuffer(content)) return content;
    if (!content) this.missing.add(file);
    throw content ?? new Error('it has not been fetched');
  };

  add(file: string, content: Buffer | Error): void {
    this.files.set(file, content);
    if (!Buffer.isBuffer(content)) return;
    this.bytes += content.length;
    if (this.bytes > MAX_MEGABYTES * 2 ** 20)
      throw new UserError(`its files are larger than the limit of ${MAX_MEGABYTES} MiB`);
    countTowardsHeap(`${this.label} ${file}`, content.length);
  }

  /** Returns false if no file was missing. A file that cannot be fetched becomes a broken `$ref`. */
  async fetchMissing(): Promise<boolean> {
    const missing = [...this.missing];
    this.missing.clear();
    if (this.files.size + missing.length > MAX_FILES)
      throw new UserError(`it refers to more than the limit of ${MAX_FILES} files`);
    const fetch = async (file: string) => this.read(file);
    for (let start = 0; start < missing.length; start += PARALLEL_READS) {
      const batch = missing.slice(start, start + PARALLEL_READS);
      await Promise.all(batch.map(async (file) => this.add(file, await fetch(file).catch((error: Error) => error))));
    }
    return missing.length > 0;
  }
}

/** Reads from the disk, but only in the contract's git repository, or else the folder of its settings, or else its own. */
function withinRepository(contract: string): Reader {
  const folder = path.dirname(realPath(contract));
  const settings = findSettings(folder);
  const top = repositoryOf(folder) ?? (settings ? path.dirname(settings) : folder);
  return (file) => {
    if (!isWithin(top, realPath(file))) throw new Error("it is outside the consumer's repository");
    return disk(file);
  };
}

function repositoryOf(folder: string): string | undefined {
  if (exists(joinPath(folder, '.git'))) return folder;
  return folder === path.dirname(folder) ? undefined : repositoryOf(path.dirname(folder));
}
