import { isDeepStrictEqual } from 'node:util';
import { remember } from '../../../functions/remember.ts';
import type { Edit, Finding, Fix } from '../../engine/finding.ts';

export type Fixable = Finding & { readonly fix: Fix };

export function removes({ fix }: Fixable): boolean {
  return fix.edits.some((edit) => 'remove' in edit);
}

/**
 * The findings to mend together. What is to be removed goes first, so that nothing is added to it. Safe mends come
 * before the rest, because they can make the team's own envelope fit for use.
 */
export function nextRound(fixable: readonly Fixable[]): Fixable[] {
  const stages = [removes, ({ fix }: Fixable) => !fix.unsafe];
  const stage = stages.find((test) => fixable.some(test));
  return compatible(stage ? fixable.filter(stage) : fixable);
}

/** Of two mends that would give one name to different components, the second waits, and then finds the name taken. */
function compatible(fixable: readonly Fixable[]): Fixable[] {
  const claims = new Map<string, Edit>();
  const isFree = (edit: Edit) =>
    edit.creates === undefined || isDeepStrictEqual(claims.get(edit.creates) ?? edit, edit);
  const rewritten = new Set<string>();
  return fixable.filter(({ fix, source, path }) => {
    // Two copies of one response would each claim the same references.
    const copied = fix.copies ? JSON.stringify([source, path]) : undefined;
    if (!fix.edits.every(isFree) || (copied && rewritten.has(copied))) return false;
    if (copied) rewritten.add(copied);
    for (const edit of fix.edits) if (edit.creates !== undefined) claims.set(edit.creates, edit);
    return true;
  });
}

/** Each component once, however many mends need it. */
export function editsByFile(fixes: readonly Pick<Fix, 'edits'>[]): Map<string, Edit[]> {
  const byFile = new Map<string, Edit[]>();
  const created = new Set<string>();
  for (const edit of fixes.flatMap(({ edits }) => edits)) {
    if (edit.creates === undefined || created.size < created.add(edit.creates).size)
      remember(byFile, edit.file, () => []).push(edit);
  }
  return byFile;
}
