import { parentPort, workerData } from 'node:worker_threads';
import { Linter } from './engine/linter.ts';
import type { WorkerData, WorkerReply } from './engine/threads.ts';
import { planSafeFixes } from './features/fix/plan.ts';
import type { Target } from './files/discover.ts';
import { describeFailure } from './files/user-error.ts';
import { disk } from './files/workspace.ts';
import { loadTeamRuleset } from './project/load-ruleset.ts';

/** Runs in a worker thread. It lints each target that the main thread sends, and replies with the result. */
export async function serve(): Promise<void> {
  const { settings, ruleset, plans } = workerData as WorkerData;
  const team = ruleset && (await loadTeamRuleset(ruleset.file, ruleset.pinned));
  const linter = new Linter({ settings, workspace: disk, team, planner: plans ? planSafeFixes : undefined });

  parentPort?.on('message', async (target: Target) => {
    const reply: WorkerReply = await linter.lint(target).then(
      (result) => ({ result }),
      (error) => ({ userError: describeFailure(error) }),
    );
    parentPort?.postMessage(reply);
  });
}
