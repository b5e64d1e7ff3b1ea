import { declaredVersion, type Version, versionOf } from '../../functions/document/version.ts';
import { quote } from '../../functions/text/wording.ts';
import { standInOf } from '../files/causes.ts';
import { hasContractExtension, type Target } from '../files/discover.ts';
import { type Charset, decode } from '../files/encoding.ts';
import { ParsedFile, parse, type Unparsed } from '../files/parse.ts';
import { shown } from '../files/paths.ts';
import { Refusal } from '../files/refusal.ts';
import { readNamed, type Workspace } from '../files/workspace.ts';

/** What a file must at least hold to be taken for a contract when it does not parse. */
const LOOKS_LIKE_A_CONTRACT = /(?:^[ \t]{0,8}|[{,]\s{0,80})["']?(?:openapi|swagger)["']?[ \t]*:\s{0,80}["']?[23]\b/m;

export interface Root {
  readonly parsed: ParsedFile;
  readonly version: Version;
}

/** Opens a target as a contract. Undefined for a file that a search turned up and that is not one. */
export function openRoot(
  { file, named, optional }: Target,
  workspace: Workspace,
  charset: Charset | undefined,
): Root | Unparsed | undefined {
  if (!named && !hasContractExtension(file)) return undefined;
  const decoded = decode(readNamed(workspace, file), charset);
  const mustBeContract = named && !optional;
  if (!mustBeContract && !/openapi|swagger/.test(decoded.text)) return undefined;
  const standIn = mustBeContract && standInOf(decoded.text);
  if (standIn) throw new Refusal(`${shown(file)} is not an OpenAPI contract: it is ${standIn}.`);
  const parsed = parse(file, decoded);
  if (!(parsed instanceof ParsedFile))
    return mustBeContract || LOOKS_LIKE_A_CONTRACT.test(decoded.text) ? parsed : undefined;
  const version = versionOf(parsed.source.data);
  return version === undefined ? refuseUnlessUnrelated(parsed, mustBeContract) : { parsed, version };
}

function refuseUnlessUnrelated({ source, decoded }: ParsedFile, mustBeContract: boolean): undefined {
  const declared = declaredVersion(source.data);
  const file = shown(source.uri);
  if (declared !== undefined)
    throw new Refusal(
      `${file}: version ${quote(declared)} is not supported. Use Swagger 2.0, or OpenAPI 3.0, 3.1 or 3.2.`,
    );
  if (!mustBeContract) return undefined;
  const cause = decoded.text.trim() === '' ? 'it is empty' : 'it has no "openapi" or "swagger" version at its root';
  throw new Refusal(`${file} is not an OpenAPI contract: ${cause}.`);
}
