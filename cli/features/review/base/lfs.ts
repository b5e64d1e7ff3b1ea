import fs from 'node:fs';
import path from 'node:path';
import { disk } from '../../../files/workspace.ts';
import { Unavailable } from './base.ts';
import type { Commit } from './commit.ts';

const POINTER =
  /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\n((?:ext-.*\r?\n)*)oid sha256:([\da-f]{64})\r?\nsize (\d+)\s*$/;
const LONGEST_POINTER = 1024;

/**
 * If `stored` is a Git LFS pointer, returns the object that it points to. We read the local LFS store directly, because
 * the LFS filter would download a missing object.
 */
export function lfsObject(commit: Commit, stored: Buffer): Buffer | undefined {
  const [, extensions, id, size] = (stored.length <= LONGEST_POINTER && POINTER.exec(stored.toString())) || [];
  if (!id) return undefined;
  if (extensions)
    throw new Unavailable('it is stored through an extension of Git LFS. Check the base out, and use --base-dir.');
  const { repository } = commit;
  const store = path.resolve(
    repository.folder('--git-common-dir'),
    repository.output('config', 'lfs.storage') || 'lfs',
  );
  const file = path.join(store, 'objects', id.slice(0, 2), id.slice(2, 4), id);
  if (fs.statSync(file, { throwIfNoEntry: false })?.size === Number(size)) return disk(file);
  const fetch = repository.command(`lfs fetch origin ${commit.id}`);
  throw new Unavailable(`its Git LFS object is not in this clone, and review opens no connection. Run "${fetch}".`);
}
