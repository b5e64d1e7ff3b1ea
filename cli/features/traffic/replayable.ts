import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Recording } from './recordings/recording.ts';

/**
 * Returns recordings that can be read twice. A pipe is copied to a temporary folder that only this user can read, and
 * that is removed when the process exits.
 */
export async function replayable(recordings: readonly Recording[]): Promise<readonly Recording[]> {
  if (recordings.every(({ size }) => size !== undefined)) return recordings;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'guardia-oas-lint-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  process.once('SIGINT', () => process.exit(130)).once('SIGTERM', () => process.exit(143));
  const copy = async (recording: Recording, index: number): Promise<Recording> => {
    if (recording.size !== undefined) return recording;
    const file = path.join(folder, String(index));
    await pipeline(recording.file ? fs.createReadStream(recording.file) : process.stdin, fs.createWriteStream(file));
    return { ...recording, file, size: fs.statSync(file).size };
  };
  return Promise.all(recordings.map(copy));
}
