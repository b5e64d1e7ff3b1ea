import { isRemote } from '../../functions/document/uri.ts';
import { printable, quote } from '../../functions/text/wording.ts';
import type { Pinned } from '../engine/team.ts';
import { hasContractExtension } from '../files/discover.ts';
import type { Workspace } from '../files/workspace.ts';
import { loadDataRuleset } from './data-ruleset.ts';
import type { TeamRuleset } from './team-ruleset.ts';

/**
 * Returns a `fetch` that never uses the network. It gives an empty ruleset for every URL, and adds the URL to `remote`.
 */
export function fetchNothing(remote: Set<string>): (url: string) => Promise<Response> {
  return async (url) => {
    remote.add(printable(quote(url.replace(/(?<=\/\/)[^/@]*@/, ''))));
    const isData = isRemote(url) && hasContractExtension(url.replace(/\?.*/, ''));
    return new Response(isData ? '{ "rules": {} }' : 'export default { rules: {} };');
  };
}

/** Loads a team's ruleset without running any of its code. `leftOut` names the parts that were skipped as a result. */
export async function loadRulesetAsData(
  file: string,
  pinned: Pinned,
  workspace: Workspace,
): Promise<{ ruleset: TeamRuleset | undefined; leftOut: string[] }> {
  if (!hasContractExtension(file)) return { ruleset: undefined, leftOut: ['all of it, as it is code'] };
  const { loaded, leftOut } = await loadDataRuleset(file, workspace);
  return { ruleset: { file, pinned, ...loaded }, leftOut };
}
