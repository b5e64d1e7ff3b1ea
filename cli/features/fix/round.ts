import { isDeepStrictEqual } from 'node:util';
import { remember } from '../../../functions/remember.ts';
import type { Edit, Finding, Mend } from '../../engine/finding.ts';

export type Mendable = Finding & { readonly mend: Mend };

export function removes({ mend }: Mendable): boolean {
  return mend.edits.some((edit) => 'remove' in edit);
}

/**
 * The findings to mend together. What is to be removed goes first, so that nothing is added to it. Safe mends come
 * before the rest, because they can make the team's own envelope fit for use.
 */
export function nextRound(mendable: readonly Mendable[]): Mendable[] {
  const stages = [removes, ({ mend }: Mendable) => !mend.unsafe];
  const stage = stages.find((test) => mendable.some(test));
  return compatible(stage ? mendable.filter(stage) : mendable);
}

/** Of two mends that would give one name to different components, the second waits, and then finds the name taken. */
function compatible(mendable: readonly Mendable[]): Mendable[] {
  const claims = new Map<string, Edit>();
  const isFree = (edit: Edit) =>
    edit.creates === undefined || isDeepStrictEqual(claims.get(edit.creates) ?? edit, edit);
  const rewritten = new Set<string>();
  return mendable.filter(({ mend, source, path }) => {
    // Two copies of one response would each claim the same references.
    const copied = mend.copies ? JSON.stringify([source, path]) : undefined;
    if (!mend.edits.every(isFree) || (copied && rewritten.has(copied))) return false;
    if (copied) rewritten.add(copied);
    for (const edit of mend.edits) if (edit.creates !== undefined) claims.set(edit.creates, edit);
    return true;
  });
}

/** Each component once, however many mends need it. */
export function editsByFile(mends: readonly Pick<Mend, 'edits'>[]): Map<string, Edit[]> {
  const byFile = new Map<string, Edit[]>();
  const created = new Set<string>();
  for (const edit of mends.flatMap(({ edits }) => edits)) {
    if (edit.creates === undefined || created.size < created.add(edit.creates).size)
      remember(byFile, edit.file, () => []).push(edit);
  }
  return byFile;
}
