import fs from 'node:fs';
import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { countTowardsHeap, tellSupervisor } from '../files/heap.ts';
import { outOfHeap } from '../files/heap-error.ts';
import { entryScript } from '../files/installation.ts';
import { shown } from '../files/paths.ts';
import { causeOf, UserError } from '../files/user-error.ts';
import type { ContractResult, Job, Settings } from './job.ts';
import type { TeamRules } from './team.ts';

/** Roughly how much input makes one more thread worth its start-up time. */
const BYTES_PER_THREAD = 12 * 2 ** 20;
const MAX_THREADS = 8;

export interface WorkerData {
  readonly settings: Settings;
  readonly ruleset: Pick<TeamRules, 'file' | 'pinned'> | undefined;
  readonly plans: boolean;
}

export type WorkerReply = { result: ContractResult | undefined } | { userError: string };

/**
 * Lints in worker threads, and returns the results in the order of the targets. Returns undefined if the input is too
 * small.
 */
export async function lintInThreads({
  targets,
  settings,
  team,
  planner,
  onProgress,
}: Job): Promise<(ContractResult | undefined)[] | undefined> {
  const sizes = new Map(targets.map(({ file }) => [file, sizeOf(file)]));
  // A worker cannot restart the command in a child process (see files/heap.ts), so we count its files here.
  for (const [file, size] of sizes) countTowardsHeap(file, size);
  const bytes = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  const threads = Math.min(
    os.availableParallelism(),
    MAX_THREADS,
    targets.length,
    Math.floor(bytes / BYTES_PER_THREAD),
  );
  if (threads < 2) return undefined;

  const results: (ContractResult | undefined)[] = [];
  const userErrors: string[] = [];
  let next = 0;
  let done = 0;
  const work = async () => {
    const workerData: WorkerData = {
      settings,
      ruleset: team && { file: team.file, pinned: team.pinned },
      plans: planner !== undefined,
    };
    const worker = new Worker(entryScript('thread'), { workerData });
    while (next < targets.length && userErrors.length === 0) {
      const index = next++;
      const target = targets[index] as Job['targets'][number];
      tellSupervisor(['starts', target.file]);
      const reply = await new Promise<WorkerReply>((resolve) => {
        worker.removeAllListeners('error').once('message', resolve);
        worker.once('error', (error) => resolve({ userError: failureOf(target.file, error, sizes) }));
        worker.postMessage(target);
      });
      tellSupervisor(['ends', target.file]);
      if ('userError' in reply) userErrors[index] = reply.userError;
      else results[index] = reply.result;
      onProgress?.(++done, targets.length);
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: threads }, work));
  // Targets are handed out in order, so the first error is the one that a single thread would have reported.
  const userError = userErrors.find(Boolean);
  if (userError) throw new UserError(userError);
  return results;
}

function failureOf(file: string, error: NodeJS.ErrnoException, sizes: ReadonlyMap<string, number>): string {
  if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') return outOfHeap(file, sizes);
  return `${shown(file)}: cannot lint it: ${causeOf(error)}`;
}

/** A missing file counts as empty here. Its error is reported when it is linted. */
function sizeOf(file: string): number {
  return fs.existsSync(file) ? fs.statSync(file).size : 0;
}
