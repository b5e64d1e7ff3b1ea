import { type Rule, Ruleset } from '@stoplight/spectral-core';
import type { Contract } from '../../../functions/contract/model.ts';
import { pathOf } from '../../../functions/document/node.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import { everyRule } from '../../../ruleset/definition.ts';
import { trafficRules } from '../../../ruleset/rules.ts';
import { ContractFiles, ReferencedFiles } from '../../engine/files.ts';
import type { ContractResult } from '../../engine/job.ts';
import { unparsedResult } from '../../engine/linter.ts';
import { blockingFindingsOf } from '../../engine/locate.ts';
import { overviewOf } from '../../engine/overview.ts';
import { openRoot } from '../../engine/root.ts';
import { readFiles } from '../../engine/spectral.ts';
import { standardFor } from '../../engine/team.ts';
import type { Target } from '../../files/discover.ts';
import { encodingNotes } from '../../files/encoding.ts';
import { UserError } from '../../files/user-error.ts';
import { disk, type Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';

/** A contract that was read but not linted. Its result has only the findings for parts that could not be read. */
export interface OpenContract {
  readonly result: ContractResult;
  /** Undefined if the contract could not be read at all. */
  readonly loaded?: LoadedContract | undefined;
}

/** A contract's model, with what is needed to locate its findings. */
export interface LoadedContract {
  readonly contract: Contract;
  readonly files: ContractFiles;
  /** The enabled rules, with the severities from the team's ruleset. */
  readonly rules: ReadonlyMap<string, Rule>;
}

/** Reads the contracts that traffic is checked against, without running any rule on them. */
export async function openContracts(
  targets: readonly Target[],
  { standard, team }: Configuration,
  overviews: boolean,
  uncheckedRules: readonly string[],
  allowRemoteRefs: boolean | 'never' = 'never',
  workspace: Workspace = disk,
): Promise<OpenContract[]> {
  const referenced = new ReferencedFiles(workspace, undefined, allowRemoteRefs);
  const ours = new Ruleset(everyRule());
  const opened: OpenContract[] = [];
  for (const target of targets) {
    const root = openRoot(target, workspace, undefined);
    if (!root) continue;
    if (!('parsed' in root)) {
      opened.push({ result: unparsedResult(root) });
      continue;
    }
    const files = new ContractFiles(root.parsed, referenced);
    const ruleset = team?.rulesetFor(target.file) ?? ours;
    const read = await readFiles(files, root.version, standardFor(target.file, standard, team), ruleset);
    const { contract } = read;
    const rules = rulesOn(ruleset, contract);
    const loaded = read.tags.length > 0 ? undefined : { contract, files, rules };
    if (loaded) requireRegistry(loaded);
    const result = {
      file: root.parsed.source.uri,
      findings: blockingFindingsOf(read),
      waived: [],
      operations: contract.allOperations.length,
      files: [...files.parsed.keys(), ...files.unparsed.keys()],
      notes: [...files.parsed].flatMap(([uri, { decoded }]) => encodingNotes(uri, decoded)),
      rules: trafficRules.map(({ id }) => id).filter((id) => rules.has(id) && !uncheckedRules.includes(id)),
      preset: contract.preset.name,
      registryOrigin: contract.registryOrigin,
      overview: overviews ? overviewOf(contract, files) : undefined,
    };
    opened.push({ result, loaded });
  }
  return opened;
}

/** Returns the models of the contracts that could be read. */
export function modelsOf(opened: readonly OpenContract[]): Contract[] {
  return opened.flatMap(({ loaded }) => loaded?.contract ?? []);
}

function rulesOn(ruleset: Ruleset, { preset }: Contract): Map<string, Rule> {
  return new Map(Object.entries(ruleset.rules).filter(([id, rule]) => rule.enabled && !preset.off.includes(id)));
}

/** Throws if the registry is invalid, because every code and reason would then pass. */
function requireRegistry({ contract, files }: LoadedContract): void {
  const [first, ...more] = contract.registryProblems;
  if (!first) return;
  const rest = more.length > 0 ? ` "lint" shows ${count(more.length, 'more problem')}.` : '';
  const place = files.of(first.at.source).formatLocation(pathOf(first.at));
  throw new UserError(
    `${place}: the registry is invalid, so no error can be checked. ${printable(first.message)}${rest}`,
  );
}
