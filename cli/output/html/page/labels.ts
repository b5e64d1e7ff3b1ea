// The texts that the page both shows and searches.
import type { PageChange, PageData, PageError, PageOperation } from './data.ts';

export const UNCOUNTED = 'not counted in this run';

export function nameOf({ method, path }: PageOperation, status?: string): string {
  return `${method} ${path}${status ? ` ${status}` : ''}`;
}

export function errorName({ code, reason }: PageError): string {
  return [code, reason].filter(Boolean).join(' · ');
}

export function errorDescription({ text, retry }: PageError): string {
  return [text, retry && `Retry: ${retry}.`].filter(Boolean).join(' ');
}

export function effectOf({ breaking }: PageChange): string {
  return breaking ? 'breaking' : 'compatible';
}

/** Returns the notes that the catalogue shows in place of an entry's meaning and of its operations. */
export function catalogueNotes({ registered, operations, inSharedSchema }: PageData['catalogue'][number]) {
  return {
    meaning: registered ? undefined : 'not registered',
    usage: operations.length > 0 ? undefined : inSharedSchema ? 'a shared schema only' : 'unused',
  };
}
