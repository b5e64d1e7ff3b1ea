import { isRemote } from '../../../functions/document/uri.ts';
import { series } from '../../../functions/text/wording.ts';
import type { Pinned } from '../../engine/team.ts';
import { shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk } from '../../files/workspace.ts';
import { loadRulesetAsData } from '../../project/data-ruleset.ts';
import { loadTeamRuleset } from '../../project/load-ruleset.ts';
import { fetchNothing } from '../../project/offline-ruleset.ts';
import type { TeamRuleset } from '../../project/team-ruleset.ts';

/** Loads a team's ruleset without the parts that it would download, and adds a note that names them to `notes`. */
export async function loadOffline(file: string, pinned: Pinned, notes: string[]): Promise<TeamRuleset | undefined> {
  if (isRemote(file)) throw new UserError('traffic opens no connection, so --ruleset takes a file and not a URL.');
  const remote = new Set<string>();
  const ruleset = await loadTeamRuleset(file, pinned, { workspace: disk, fetch: fetchNothing(remote) }).catch(
    (error) => {
      // Loading may have failed because a remote part was left out. In that case, read the ruleset as plain data.
      const data = remote.size > 0 ? loadRulesetAsData(file, pinned, disk).ruleset : undefined;
      if (!data) throw error;
      return data;
    },
  );
  if (remote.size > 0)
    notes.push(`traffic opens no connection, so ${shown(file)} was read without ${series([...remote])}.`);
  return ruleset;
}
