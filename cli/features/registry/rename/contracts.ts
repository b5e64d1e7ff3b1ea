import type { Contract } from '../../../../functions/contract/model.ts';
import { readContract } from '../../../../functions/contract/read.ts';
import { tagsInTheWay } from '../../../../functions/contract/yaml-tags.ts';
import { loadFiles } from '../../../../functions/document/load.ts';
import { type Node, pathOf, rootOf } from '../../../../functions/document/node.ts';
import { ContractFiles, ReferencedFiles } from '../../../engine/files.ts';
import { openRoot } from '../../../engine/root.ts';
import { standardFor } from '../../../engine/team.ts';
import type { Target } from '../../../files/discover.ts';
import { formatLocation, type Unparsed } from '../../../files/parse.ts';
import type { Workspace } from '../../../files/workspace.ts';
import type { Configuration } from '../../../project/configuration.ts';

export interface OpenContract {
  readonly contract: Contract;
  readonly files: ContractFiles;
}

/** The contracts and the configuration that a rename or a search for references covers. */
export interface RenameScope {
  readonly configuration: Configuration;
  readonly workspace: Workspace;
  readonly contracts: readonly OpenContract[];
  /** For each contract that could not be read in full, and so may hide a use, the first problem. */
  readonly problems: ReadonlyMap<string, string>;
}

/** Builds the model of each contract without running the rules. */
export async function readScope(
  targets: readonly Target[],
  configuration: Configuration,
  workspace: Workspace,
): Promise<RenameScope> {
  const { charset, team, allowRemoteRefs } = configuration;
  const referenced = new ReferencedFiles(workspace, charset, allowRemoteRefs);
  const contracts: OpenContract[] = [];
  const problems = new Map<string, string>();
  const describe = ({ uri, range, message }: Unparsed) => `${formatLocation(uri, range)}: ${message}`;
  for (const target of targets) {
    const root = openRoot(target, workspace, charset);
    if (!root) continue;
    if (!('parsed' in root)) {
      problems.set(target.file, describe(root));
      continue;
    }
    const { source } = root.parsed;
    const files = new ContractFiles(root.parsed, referenced);
    const { references, broken } = await loadFiles(source, root.version, files.open);
    const standard = standardFor(target.file, configuration.standard, team);
    const contract = readContract(rootOf(source), root.version, references, standard);
    const locate = (at: Node) => files.of(at.source).formatLocation(pathOf(at));
    const hasTags = [...files.parsed.values()].some((file) => file.source.tagged);
    const [problem] = [
      ...[...files.unparsed.values()].map(describe),
      ...broken.map(({ holder, key, problem }) => `${locate(holder)}: This ${key} ${problem}`),
      ...[...contract.unreadable, ...(hasTags ? tagsInTheWay(contract) : [])].map(
        ({ at, problem }) => `${locate(at)}: ${problem}`,
      ),
      ...contract.registryProblems.map(({ at, message }) => `${locate(at)}: ${message}`),
    ];
    if (problem) problems.set(target.file, problem);
    contracts.push({ contract, files });
  }
  return { configuration, workspace, contracts, problems };
}
