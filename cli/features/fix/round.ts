import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../../functions/remember.ts';
import type { Edit, Finding, Fix } from '../../engine/finding.ts';

export type Fixable = Finding & { readonly fix: Fix };

export function removes({ fix }: Fixable): boolean {
  return fix.edits.some((edit) => 'remove' in edit);
}

const removesResponse = ({ fix }: Fixable) => fix.removedResponses !== undefined;
const renames = ({ fix }: Fixable) => fix.edits.some((edit) => 'renameTo' in edit);

/**
 * Chooses the findings to fix in the next round. Removals come first, so that nothing is added to a response that is
 * about to go. Safe fixes come next, because they can repair the contract's own envelope, which the unsafe fixes can
 * then reuse. Keys are renamed before anything is added under their old names.
 */
export function nextRound(fixable: readonly Fixable[]): Fixable[] {
  const stages = [removesResponse, removes, ({ fix }: Fixable) => !fix.unsafe, renames];
  const stage = stages.find((test) => fixable.some(test));
  return compatible(stage ? fixable.filter(stage) : fixable);
}

/**
 * Leaves out the fixes that conflict with an earlier one. If two would create different components with the same name,
 * the second waits for the next round, in which it picks another name.
 */
function compatible(fixable: readonly Fixable[]): Fixable[] {
  const claims = new Map<string, Edit>();
  const isFree = (edit: Edit) =>
    edit.creates === undefined || isDeepStrictEqual(claims.get(edit.creates) ?? edit, edit);
  const rewritten = new Set<string>();
  return fixable.filter(({ fix, source, path }) => {
    // Two fixes that copy the same response would both rewrite the references to it.
    const copied = fix.copies ? JSON.stringify([source, path]) : undefined;
    if (!fix.edits.every(isFree) || (copied && rewritten.has(copied))) return false;
    if (copied) rewritten.add(copied);
    for (const edit of fix.edits) if (edit.creates !== undefined) claims.set(edit.creates, edit);
    return true;
  });
}

/** Groups edits by file. A component that several fixes need is created only once. */
export function editsByFile(fixes: readonly Pick<Fix, 'edits'>[]): Map<string, Edit[]> {
  const created = new Set<string>();
  const isNew = ({ creates }: Edit) => creates === undefined || created.size < created.add(creates).size;
  return groupBy(fixes.flatMap(({ edits }) => edits).filter(isNew), ({ file }) => file);
}
