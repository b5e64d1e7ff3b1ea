import { isRemote } from '../../functions/document/uri.ts';
import { printable, quote } from '../../functions/text/wording.ts';
import { hasContractExtension } from '../files/discover.ts';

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
