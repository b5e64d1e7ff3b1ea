// Reads the contracts for a command that refers them to the components, and checks and saves its edits.
import { isRemote } from '../../../../functions/document/uri.ts';
import { flatten, Registry } from '../../../../functions/registry/registry.ts';
import { groupBy, remember } from '../../../../functions/remember.ts';
import { printable } from '../../../../functions/text/wording.ts';
import type { Edit } from '../../../engine/finding.ts';
import { discover, type Target } from '../../../files/discover.ts';
import { unifiedDiff } from '../../../files/edit/diff.ts';
import { patched } from '../../../files/edit/patch.ts';
import { decode, textWithLf } from '../../../files/encoding.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { realPath, relativeTo, shown } from '../../../files/paths.ts';
import { fileError, UserError } from '../../../files/user-error.ts';
import { disk, type Workspace } from '../../../files/workspace.ts';
import { generatedAdvice, isGeneratedContract } from '../../../files/write/generated-contracts.ts';
import { checkOutputs, readOutput, whyReadOnly } from '../../../files/write/replaceable.ts';
import { recover } from '../../../files/write/save.ts';
import { Components, componentsFileOf } from '../../../project/components/components.ts';
import { componentsText } from '../../../project/components/document.ts';
import { Sharing } from '../../../project/components/sharing.ts';
import { type Configuration, requiredContracts, withOwnSettings } from '../../../project/configuration.ts';
import { whyNotGenerated } from '../../../project/generated-code/header.ts';
import { requireCodes } from '../../../project/registry.ts';
import { contractsOf, SETTINGS_NAME } from '../../../project/settings.ts';
import { type OpenContract, readScope } from '../rename/contracts.ts';

export interface FileChange {
  readonly file: string;
  readonly content: Buffer | string;
  readonly before: Buffer | null;
}

export interface AttachProject {
  readonly configuration: Configuration;
  readonly components: Components;
  readonly file: string;
  /** The change to the components file, if it is missing or out of date. */
  readonly regenerated: readonly FileChange[];
  /** The contracts to edit. */
  readonly contracts: readonly OpenContract[];
  /** Those, and the settings' other contracts, which may share files with them. */
  readonly all: readonly OpenContract[];
  readonly sharing: Sharing;
  readonly problems: ReadonlyMap<string, string>;
  /** The disk as it was read, with the current components. */
  readonly workspace: Workspace;
}

const rootFileOf = ({ files }: OpenContract) => files.root.source.uri;

export async function openProject(configuration: Configuration, isDryRun: boolean): Promise<AttachProject> {
  const { settingsFile, standard, pulledFiles, registryFiles } = configuration;
  requireCodes(standard.preset);
  const file = componentsFileOf(settingsFile);
  if (!file || !settingsFile)
    throw new UserError(`there is no components file. List errors.openapi.yaml under "generate" in ${SETTINGS_NAME}.`);
  checkOutputs([file], registryFiles, pulledFiles);
  const named = (await discover(requiredContracts(configuration))).targets;
  const namedFiles = new Set(named.map((target) => target.file));
  const others = configuration.options.contracts?.length ? (await discover(contractsOf(settingsFile))).targets : [];
  const targets = [...named, ...others.filter((target) => !namedFiles.has(target.file))];
  if (!isDryRun) await recover([file, ...namedFiles].filter((name) => !isRemote(name)));

  const components = new Components(new Registry(flatten(standard.registry ?? {}, standard.preset)), standard.preset);
  const content = componentsText(components, file);
  const before = await readOutput(file, whyNotGenerated);
  const contents = new Map<string, Buffer>([[realPath(file), Buffer.from(content)]]);
  const workspace: Workspace = (name) => remember(contents, realPath(name), () => disk(name));
  const { contracts: all, problems } = await readScope(targets, configuration, workspace);
  const [problem] = [...problems].filter(([root]) => namedFiles.has(root));
  if (problem) throw new UserError(`${problem[1]} Nothing was written.`);

  const foreign = withOwnSettings({ contracts: [...namedFiles].map((name) => ({ file: name })) }, configuration);
  const skipped = new Set(foreign.flatMap(([, contracts]) => contracts.map((contract) => contract.file)));
  const contracts = all.filter((one) => namedFiles.has(rootFileOf(one)) && !skipped.has(rootFileOf(one)));
  if (contracts.length === 0 && foreign[0])
    throw new UserError(`${shown(foreign[0][0])} applies to these contracts. Run this in its folder.`);
  return {
    configuration,
    components,
    file,
    regenerated: before && textWithLf(before) === content ? [] : [{ file, content, before }],
    contracts,
    all,
    sharing: new Sharing(all, (name) => whyUneditable(name, configuration) === undefined),
    problems,
    workspace,
  };
}

/** Returns a sentence if a file may not be edited. */
export function whyUneditable(file: string, { pulledFiles, generatedContracts }: Configuration): string | undefined {
  if (isGeneratedContract(file, generatedContracts)) return generatedAdvice(file).replace(/\.$/, '');
  const why = whyReadOnly(file, pulledFiles);
  return why && `${shown(file)} ${why}`;
}

/** Applies edits in memory, and reads all contracts again. Throws if that breaks one. */
export async function applyEdits(
  { all, configuration, workspace, problems }: AttachProject,
  edits: readonly Edit[],
): Promise<{ changes: FileChange[]; contracts: readonly OpenContract[] }> {
  const parsed = new Map(all.flatMap(({ files }) => [...files.parsed]));
  const edited = new Map<string, Buffer>();
  for (const [file, patches] of groupBy(edits, (edit) => realPath(edit.file))) {
    const bytes = patched(parsed.get((patches[0] as Edit).file) as ParsedFile, patches);
    if (!bytes) throw fileError(file, 'its layout cannot be edited safely, so nothing was written. Edit it by hand.');
    edited.set(file, bytes);
  }
  const targets = all.map((one): Target => ({ file: rootFileOf(one), named: true }));
  const after = await readScope(targets, configuration, (name) => edited.get(realPath(name)) ?? workspace(name));
  const [broken] = [...after.problems].filter(([root]) => !problems.has(root));
  if (broken) throw new UserError(`nothing was written, because the result would be broken: ${broken[1]}`);
  const changes = [...edited].map(([file, content]) => ({ file, content, before: workspace(file) }));
  return { changes, contracts: after.contracts };
}

export async function diffOf(changes: readonly FileChange[]): Promise<string> {
  const textOf = (content: Buffer | string | null) =>
    Buffer.isBuffer(content) ? decode(content).text : (content ?? '');
  const diffs = changes.map(({ file, before, content }) =>
    unifiedDiff(relativeTo('.', file), textOf(before), textOf(content)),
  );
  const text = (await Promise.all(diffs)).join('');
  return process.stdout.isTTY ? text.split(/\r?\n/).map(printable).join('\n') : text;
}
