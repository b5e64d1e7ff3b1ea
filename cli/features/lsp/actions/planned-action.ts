import type { Violation } from '../../../../functions/violation.ts';
import type { Edit, Finding } from '../../../engine/finding.ts';
import type { CheckedContract } from '../../../engine/spectral.ts';
import { splicesFor } from '../../../files/edit/patch.ts';
import type { Splice } from '../../../files/edit/splice.ts';
import type { Decoded } from '../../../files/encoding.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import type { Configuration } from '../../../project/configuration.ts';
import { editsByFile } from '../../fix/round.ts';

/** A finding together with the contract that reported it. A finding in a shared file has one for each contract. */
export interface ContractFinding {
  readonly finding: Finding;
  readonly violation: Violation;
  readonly checked: CheckedContract;
  readonly configuration: Configuration;
}

export interface FileChange {
  readonly file: string;
  readonly before: Decoded;
  readonly splices: readonly Splice[];
}

/** A code action whose text changes are computed on demand. */
export interface PlannedAction {
  readonly title: string;
  /** Two actions that make the same change have the same key. */
  readonly key: string;
  /** The file that the action edits. It is added to the title if another action has the same title. */
  readonly targetFile?: string;
  /** Every file that the action edits, if that is known before its changes are computed. */
  readonly files?: readonly string[];
  readonly isSafe?: boolean;
  /** Computes the changes, which is slow because each file is parsed again. Returns undefined if they are not safe. */
  changes(): FileChange[] | undefined | Promise<FileChange[] | undefined>;
}

export function actionOf(title: string, edits: readonly Edit[], open: (file: string) => ParsedFile): PlannedAction {
  const changes = () => {
    const made: FileChange[] = [];
    for (const [file, patches] of editsByFile([{ edits }])) {
      const parsed = open(file);
      const splices = splicesFor(parsed, patches);
      if (!splices) return undefined;
      made.push({ file, before: parsed.decoded, splices });
    }
    return made;
  };
  return { title, key: JSON.stringify(edits), files: edits.map(({ file }) => file), changes };
}

/** Returns a function that looks up a parsed file in any of these contracts. */
export function openerOf(contractFindings: readonly ContractFinding[]): (file: string) => ParsedFile {
  return (file) => contractFindings.flatMap(({ checked }) => checked.files.parsed.get(file) ?? [])[0] as ParsedFile;
}
