import { member, type Source } from './node.ts';

/** The top-level key that marks a components file, which would otherwise look like a contract. */
export const COMPONENTS_MARKER = 'x-guardia-components';

/** Whether `registry generate` wrote this file. The next run would undo an edit to it. */
export function isGeneratedComponents({ data }: Source): boolean {
  return member(data, COMPONENTS_MARKER) !== undefined;
}
