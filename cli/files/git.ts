import { type SpawnSyncReturns, spawnSync } from 'node:child_process';

/** Runs git with no shell in between. The status is null if git is not installed. */
export function git(folder: string, arguments_: readonly string[], input = ''): SpawnSyncReturns<Buffer> {
  return spawnSync('git', arguments_, { cwd: folder, maxBuffer: 2 ** 30, input });
}
