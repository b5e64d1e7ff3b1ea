import { parentPort, workerData } from 'node:worker_threads';
import { loadTeamRuleset } from '../config/load.ts';
import type { Target } from '../input/discover.ts';
import { disk } from '../input/workspace.ts';
import { describeFailure } from '../refusal.ts';
import { Linter } from './linter.ts';
import type { WorkerData, WorkerReply } from './threads.ts';

/** The work of one thread: lints each target that it is sent. */
export async function serve(): Promise<void> {
  const { settings, rulesetFile } = workerData as WorkerData;
  const linter = new Linter(settings, disk, rulesetFile === undefined ? undefined : await loadTeamRuleset(rulesetFile));

  parentPort?.on('message', async (target: Target) => {
    const reply: WorkerReply = await linter.lint(target).then(
      (result) => ({ result }),
      (error) => ({ refusal: describeFailure(error) }),
    );
    parentPort?.postMessage(reply);
  });
}
