import { isRemote } from '../../functions/document/uri.ts';
import { printable, quote } from '../../functions/text/wording.ts';
import type { Pinned } from '../engine/team.ts';
import { hasContractExtension } from '../files/discover.ts';
import type { Workspace } from '../files/workspace.ts';
import { loadDataRuleset } from './data-ruleset.ts';
import type { TeamRuleset } from './team-ruleset.ts';

/** In place of the network: each URL is an empty ruleset, and its name is added to `remote`. */
export function fetchNothing(remote: Set<string>): (url: string) => Promise<Response> {
  return async (url) => {
    remote.add(printable(quote(url.replace(/(?<=\/\/)[^/@]*@/, ''))));
    const isData = isRemote(url) && hasContractExtension(url.replace(/\?.*/, ''));
    return new Response(isData ? '{ "rules": {} }' : 'export default { rules: {} };');
  };
}

/** What a team's ruleset says of our rules with none of its code run, and what that leaves out. */
export async function loadRulesetAsData(
  file: string,
  pinned: Pinned,
  workspace: Workspace,
): Promise<{ ruleset: TeamRuleset | undefined; leftOut: string[] }> {
  if (!hasContractExtension(file)) return { ruleset: undefined, leftOut: ['all of it, as it is code'] };
  const { loaded, leftOut } = await loadDataRuleset(file, workspace);
  return { ruleset: { file, pinned, ...loaded }, leftOut };
}
