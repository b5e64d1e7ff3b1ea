import path from 'node:path';
import { decodePercent, isRemote, resolveUri } from '../../functions/document/uri.ts';
import { remember } from '../../functions/remember.ts';
import { realPath } from '../files/paths.ts';
import type { Workspace } from '../files/workspace.ts';
import { whyReadOnly } from '../files/write/replaceable.ts';
import type { Edit, Finding, Fix } from './finding.ts';
import type { Run } from './job.ts';
import { mergeFindings } from './run.ts';

/**
 * Symbolic links can give one file several names. This maps fixes to the real name, so that no edit overwrites another.
 */
export class LinkedFiles {
  private readonly realNames = new Map<string, string>();
  /** For each file that is reached through a link, all of its names, including the real one. */
  private readonly names = new Map<string, Set<string>>();

  constructor({ contracts }: Run) {
    for (const file of contracts.flatMap(({ files }) => files)) {
      const real = this.realName(file);
      if (real !== file) remember(this.names, real, () => new Set([real])).add(file);
    }
  }

  /**
   * Returns a workspace in which every name of an edited file gives the edited bytes. `edited` is keyed by real name.
   */
  overlay(edited: ReadonlyMap<string, Buffer>, below: Workspace): Workspace {
    return (file) => edited.get(this.realName(file)) ?? below(file);
  }

  /** Returns the run's findings under real file names. A finding that was reported under two names appears once. */
  findingsOf(run: Run): readonly Finding[] {
    if (this.names.size === 0) return run.findings;
    const findings = run.findings.map((finding) => ({
      ...finding,
      source: this.realName(finding.source),
      fix: finding.fix && this.underRealNames(finding.fix),
    }));
    // An empty `files` makes `mergeFindings` look for duplicates in every file.
    return mergeFindings([{ files: [], findings }]);
  }

  /** Whether a relative `$ref` from one file to another leads to the same file under each name of the first. */
  canRefer(from: string, to: string): boolean {
    const names = this.names.get(this.realName(from));
    if (!names || from === to || isRemote(to)) return true;
    const relative = path.relative(path.dirname(from), to);
    return [...names].every((name) => this.realName(path.resolve(path.dirname(name), relative)) === this.realName(to));
  }

  private underRealNames(fix: Fix): Fix | undefined {
    const isSound = (edit: Edit) =>
      !whyReadOnly(this.realName(edit.file)) && filesNamedIn(edit).every((to) => this.canRefer(edit.file, to));
    if (!fix.edits.every(isSound)) return undefined;
    const edits = fix.edits.map((edit) => {
      const file = this.realName(edit.file);
      return { ...edit, file, ...(edit.creates && { creates: edit.creates.replace(edit.file, () => file) }) };
    });
    return { ...fix, edits };
  }

  private realName(file: string): string {
    return remember(this.realNames, file, () => (isRemote(file) ? file : realPath(file)));
  }
}

/** Returns the files that the relative `$ref`s in an edit point to. */
function filesNamedIn(edit: Edit): string[] {
  const refsIn = (key: unknown, value: unknown): string[] => {
    if (typeof value === 'string') return key === '$ref' ? [value] : [];
    return Object.entries(value ?? {}).flatMap(([name, item]) => refsIn(name, item));
  };
  return refsIn(edit.path.at(-1), 'value' in edit ? edit.value : undefined)
    .filter((ref) => !/^(?:[a-z][a-z\d+.-]*:|[/#])/i.test(ref))
    .map((ref) => resolveUri(edit.file, decodePercent(ref.replace(/#.*/s, ''))));
}
