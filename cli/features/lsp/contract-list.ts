import { printable } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import { discover, excludedBy, isExclusion, type Target } from '../../files/discover.ts';
import { parseNamed } from '../../files/parse.ts';
import { shown } from '../../files/paths.ts';
import { describeFailure } from '../../files/user-error.ts';
import { contractsOf, type ProjectSettings } from '../../project/settings.ts';
import type { Documents } from './documents.ts';
import { blockingFinding } from './error-findings.ts';
import { watchFoldersBelow, watchFoldersOf } from './folder-search.ts';
import { Inputs } from './inputs.ts';

/** The files that the `contracts` entries of a settings file select. */
export interface ContractList {
  readonly inputs: Inputs;
  readonly targets: ReadonlyMap<string, Target>;
  readonly excluded: ReadonlySet<string>;
  /** Returns a finding for each entry that matches no contract. */
  findings(isContract: (file: string) => boolean): Finding[];
}

/** Expands the `contracts` entries one at a time, so that a wrong entry does not hide the contracts of the others. */
export async function listContracts(
  settings: ProjectSettings,
  folder: string,
  documents: Documents,
): Promise<ContractList> {
  const inputs = new Inputs(documents);
  const parsed = parseNamed(inputs.workspace, settings.file);
  watchFoldersBelow(folder, inputs);
  const entries = contractsOf(settings);
  const excluded = await excludedBy(entries.filter(isExclusion));
  const targets = new Map<string, Target>();
  const problems: ((isContract: (file: string) => boolean) => Finding[])[] = [];
  for (const [index, entry] of entries.entries()) {
    if (isExclusion(entry)) continue;
    const isWritten = entries.length === settings.contracts.length;
    const at = parsed.rangeOf(isWritten ? ['contracts', index] : ['contracts']);
    const problem = (message: string) => [blockingFinding('invalid-settings', settings.file, at, message)];
    try {
      const found = (await discover([entry], excluded)).targets;
      for (const target of found) if (target.named || !targets.has(target.file)) targets.set(target.file, target);
      const missing = found.find(({ file, named }) => named && !documents.exists(file));
      const message = missing
        ? `${shown(missing.file)}: cannot read it: no such file.`
        : `${printable(entry)}: no OpenAPI contract is among its files.`;
      problems.push((isContract) => (found.some(({ file }) => isContract(file)) ? [] : problem(message)));
    } catch (error) {
      problems.push(() => problem(describeFailure(error)));
    }
  }
  watchFoldersOf([...targets.keys()], inputs);
  return { inputs, targets, excluded, findings: (isContract) => problems.flatMap((of) => of(isContract)) };
}
