import path from 'node:path';
import { printable, series } from '../../../functions/text/wording.ts';
import type { Pinned } from '../../engine/team.ts';
import { absolute, joinPath } from '../../files/paths.ts';
import { loadRulesetAsData } from '../../project/data-ruleset.ts';
import { loadTeamRuleset } from '../../project/load-ruleset.ts';
import { fetchNothing } from '../../project/offline-ruleset.ts';
import type { TeamRuleset } from '../../project/team-ruleset.ts';
import type { Inputs } from './inputs.ts';

export interface EditorRuleset {
  readonly ruleset: TeamRuleset | undefined;
  /** A warning that names the parts of the ruleset that were left out, and says why. */
  readonly notice?: string | undefined;
  /** The error that loading the ruleset gave. Only its severities, overrides and presets apply in that case. */
  readonly failure?: unknown;
}

const NAMES_SHOWN = 5;

/**
 * Loads a team's Spectral ruleset without using the network. Unless the workspace is `trusted`, none of the ruleset's
 * code runs, and only its severities, overrides and presets apply.
 */
export async function loadEditorRuleset(
  file: string,
  pinned: Pinned,
  inputs: Inputs,
  trusted: boolean,
): Promise<EditorRuleset> {
  if (!trusted) {
    const { ruleset, leftOut } = loadRulesetAsData(file, pinned, inputs.workspace);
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
    // The cause may be a missing package, so load the ruleset again after an install.
    inputs.watch(joinPath(path.dirname(file), 'node_modules'));
    const { ruleset, leftOut } = loadRulesetAsData(file, pinned, inputs.workspace);
    // The error may only be the result of a part that we did not fetch, so it is a warning and not a finding.
    if (remote.size > 0) return { ruleset, notice: offline([...new Set([...remote, ...leftOut])]) };
    return { ruleset, failure: error };
  }
}

function noticeOf(file: string, cause: string, leftOut: readonly string[]): string | undefined {
  if (leftOut.length === 0) return undefined;
  const more = leftOut.length > NAMES_SHOWN ? [`${leftOut.length - NAMES_SHOWN} more`] : [];
  const names = series([...leftOut.slice(0, NAMES_SHOWN), ...more]);
  return `${cause}, so findings may differ from the command's. Left out of ${printable(file)}: ${names}.`;
}
