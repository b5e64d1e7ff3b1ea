import path from 'node:path';
import { printable, series } from '../../../functions/text/wording.ts';
import type { Pinned } from '../../engine/team.ts';
import { absolute } from '../../files/paths.ts';
import { describeFailure } from '../../files/user-error.ts';
import { loadTeamRuleset } from '../../project/load-ruleset.ts';
import { fetchNothing, loadRulesetAsData } from '../../project/offline-ruleset.ts';
import type { TeamRuleset } from '../../project/team-ruleset.ts';
import type { Inputs } from './inputs.ts';

export interface LoadedRuleset {
  readonly ruleset: TeamRuleset | undefined;
  /** What was left out, and why. */
  readonly notice?: string | undefined;
  /** Why only its data applies, if that is the ruleset's fault. */
  readonly failure?: string;
}

const NAMES_SHOWN = 5;

/** A team's ruleset, as far as it can be had with no network and, unless `trusted`, none of its code. */
export async function loadEditorRuleset(
  file: string,
  pinned: Pinned,
  inputs: Inputs,
  trusted: boolean,
): Promise<LoadedRuleset> {
  if (!trusted) {
    const { ruleset, leftOut } = await loadRulesetAsData(file, pinned, inputs.workspace);
    return { ruleset, notice: noticeOf(file, 'The workspace is not trusted', leftOut) };
  }
  const remote = new Set<string>();
  const offline = (leftOut: string[]) => noticeOf(file, 'The editor fetches nothing', leftOut);
  try {
    const ruleset = await loadTeamRuleset(file, pinned, {
      workspace: inputs.workspace,
      onModule: (id) => path.isAbsolute(id) && inputs.watch(absolute(id)),
      fetch: fetchNothing(remote),
    });
    if (ruleset.generated) inputs.watch(ruleset.generated);
    return { ruleset, notice: offline([...remote]) };
  } catch (error) {
    // Installing what it lacks must bring it back.
    inputs.watch(path.posix.join(path.dirname(file), 'node_modules'));
    const { ruleset, leftOut } = await loadRulesetAsData(file, pinned, inputs.workspace);
    // What is left of it may need the part that was not fetched.
    if (remote.size > 0) return { ruleset, notice: offline([...new Set([...remote, ...leftOut])]) };
    return { ruleset, failure: describeFailure(error) };
  }
}

function noticeOf(file: string, cause: string, leftOut: readonly string[]): string | undefined {
  if (leftOut.length === 0) return undefined;
  const more = leftOut.length > NAMES_SHOWN ? [`${leftOut.length - NAMES_SHOWN} more`] : [];
  const names = series([...leftOut.slice(0, NAMES_SHOWN), ...more]);
  return `${cause}, so findings may differ from the command's. Left out of ${printable(file)}: ${names}.`;
}
