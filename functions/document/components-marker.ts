import { isMapping, type Source } from './node.ts';

/** The top-level key that marks the components that `registry generate` writes, which would look like a contract. */
export const COMPONENTS_MARKER = 'x-guardia-components';

/** A file that has the marker and also operations is a contract, so that the marker cannot hide them from the rules. */
export function holdsOnlyGeneratedComponents(data: unknown): boolean {
  return isMapping(data) && COMPONENTS_MARKER in data && !('paths' in data || 'webhooks' in data);
}

/** Whether `registry generate` wrote this file. Its next run would undo an edit. */
export function isGeneratedComponents({ data }: Source): boolean {
  return holdsOnlyGeneratedComponents(data);
}
