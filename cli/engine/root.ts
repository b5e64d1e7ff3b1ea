import { holdsOnlyGeneratedComponents } from '../../functions/document/components-marker.ts';
import { isMapping } from '../../functions/document/node.ts';
import { type Version, versionOf } from '../../functions/document/version.ts';
import { hasContractExtension, type Target } from '../files/discover.ts';
import { type Charset, decode } from '../files/encoding.ts';
import { describeDangling, isDangling } from '../files/links.ts';
import { ParsedFile, parse, type Unparsed, withRedirect } from '../files/parse.ts';
import { shown } from '../files/paths.ts';
import { describeWrongContent } from '../files/syntax-hints.ts';
import { fileError, UserError } from '../files/user-error.ts';
import { disk, readNamed, type Workspace } from '../files/workspace.ts';
import {
  isMeantAsContract,
  looksLikeContract,
  mayBeContract,
  versionProblem,
  whyUnrelated,
  withTemplateNamed,
} from './recognise.ts';

export interface Root {
  readonly parsed: ParsedFile;
  readonly version: Version;
}

const NO_VERSION = 'it has no "openapi" or "swagger" version at its root';

/**
 * Opens a contract's root file. Returns undefined for a file that was found in a folder or by a glob and is not a
 * contract.
 */
export function openRoot(
  target: Target,
  workspace: Workspace,
  charset: Charset | undefined,
  parser = parse,
): Root | Unparsed | undefined {
  const opened = open(target, workspace, charset, parser);
  return typeof opened === 'string' ? undefined : opened;
}

/** Explains why `openRoot` skipped a file. This reads the file again, but only verbose runs call it. */
export function whySkipped(target: Target, workspace: Workspace, charset: Charset | undefined): string {
  const opened = open(target, workspace, charset);
  return typeof opened === 'string' ? opened : 'it changed during the run';
}

/** Returns the parsed root, its syntax error, or a string with the reason to skip the file. */
function open(
  { file, named, optional }: Target,
  workspace: Workspace,
  charset: Charset | undefined,
  parser = parse,
): Root | Unparsed | string {
  if (!named && !hasContractExtension(file)) return 'its name does not end in .yaml, .yml or .json';
  if (workspace === disk && isDangling(file))
    throw fileError(
      file,
      `${describeDangling(file)}. Fix the link${named ? '' : ', or leave it out with a "!pattern"'}.`,
    );
  const bytes = readNamed(workspace, file);
  const decoded = decode(bytes, charset);
  const mustBeContract = named && !optional;
  const standIn = describeWrongContent(decoded.text);
  // The file is a placeholder, such as a Git LFS pointer. Only its name can tell whether the real file is a contract.
  if (standIn && (mustBeContract || (!named && /(?:openapi|swagger)[^/]*$/i.test(file))))
    throw new UserError(`${shown(file)} is not an OpenAPI contract: it is ${standIn}.`);
  if (standIn) return `it is ${standIn}`;
  const whyNot = /\S/.test(decoded.text) ? NO_VERSION : 'it is empty';
  if (!mustBeContract && !mayBeContract(decoded.text)) return whyNot;
  const parsed = withRedirect(parser(file, decoded), bytes);
  if (!(parsed instanceof ParsedFile))
    return mustBeContract || looksLikeContract(decoded.text) ? withTemplateNamed(parsed, decoded.text) : whyNot;

  const { data } = parsed.source;
  if (holdsOnlyGeneratedComponents(data)) {
    const why = 'it holds the components that "registry generate" writes';
    if (mustBeContract) throw new UserError(`${shown(file)} is not an OpenAPI contract: ${why}.`);
    return why;
  }
  const isMeant = isMapping(data) && isMeantAsContract(data);
  const version = versionOf(data);
  if (version !== undefined && (isMeant || mustBeContract)) return { parsed, version };
  if (isMeant) throw fileError(file, versionProblem(data));
  if (mustBeContract)
    throw new UserError(`${shown(file)} is not an OpenAPI contract: ${whyUnrelated(data) ?? whyNot}.`);
  return whyUnrelated(data) ?? whyNot;
}
