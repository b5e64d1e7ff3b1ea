import type { Violation } from '../../../../functions/violation.ts';
import type { Edit, Finding } from '../../../engine/finding.ts';
import type { CheckedContract } from '../../../engine/spectral.ts';
import { splicesFor } from '../../../files/edit/patch.ts';
import type { Splice } from '../../../files/edit/splice.ts';
import type { Decoded } from '../../../files/encoding.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import type { Configuration } from '../../../project/configuration.ts';
import { editsByFile } from '../../fix/round.ts';

/** One contract's view of a finding. A finding in a shared file has one for each contract that reports it. */
export interface ContractFinding {
  readonly finding: Finding;
  readonly violation: Violation;
  readonly reading: CheckedContract;
  readonly configuration: Configuration;
}

export interface FileChange {
  readonly file: string;
  readonly before: Decoded;
  readonly splices: readonly Splice[];
}

/** An entry of the editor's menu. */
export interface PlannedAction {
  readonly title: string;
  /** Equal for two offers that make the same change. */
  readonly key: string;
  /** The file that tells it from another offer with the same title. */
  readonly targetFile?: string;
  readonly isSafe?: boolean;
  /** Slow, since it parses each file again. Undefined if the text cannot be edited safely. */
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
  return { title, key: JSON.stringify(edits), changes };
}

/** Opens a file of any of the contracts. */
export function openerOf(contractFindings: readonly ContractFinding[]): (file: string) => ParsedFile {
  return (file) => contractFindings.flatMap(({ reading }) => reading.files.parsed.get(file) ?? [])[0] as ParsedFile;
}
