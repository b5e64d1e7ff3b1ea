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

const UNUSED = 'unused';
const SHARED_ONLY = 'a shared schema only';
const NOT_REGISTERED = 'not registered';

/** What each of the catalogue's notes means. */
export const NOTE_MEANINGS = {
  [UNUSED]: 'the registry has this error, but no error response in this report has it in an example or a schema.',
  [SHARED_ONLY]: 'only a schema that several statuses share has this error, so it belongs to no operation.',
  [NOT_REGISTERED]: 'the contract names this error, but the registry does not have it.',
};

/** Returns the notes that the catalogue shows in place of an entry's meaning and of its operations. */
export function catalogueNotes({ registered, operations, inSharedSchema }: PageData['catalogue'][number]) {
  return {
    meaning: registered ? undefined : NOT_REGISTERED,
    usage: operations.length > 0 ? undefined : inSharedSchema ? SHARED_ONLY : UNUSED,
  };
}
