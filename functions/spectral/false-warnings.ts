import { isRemote } from '../document/uri.ts';
import { remember } from '../remember.ts';
import type { Diagnostic, Inventory } from './inventory.ts';
import { withoutMark } from './read-file.ts';

const HINT = 3;

/**
 * Spectral warns of each tab in JSON, which it reads as YAML, and of each unquoted status in a referenced file, whatever
 * the ruleset's `parserOptions`. It has collected them before any rule runs, so none can be taken away. But it reports
 * equal results once, so each kind is made one hint.
 */
export function foldFalseWarnings({ document, referencedDocuments, diagnostics }: Inventory): void {
  const isJsonBySource = new Map<string | undefined, boolean>();
  const isInJson = ({ source }: Diagnostic) =>
    remember(isJsonBySource, source, () =>
      isJson((source === undefined || source === document.source ? document : referencedDocuments[source])?.input),
    );
  fold(
    [...document.diagnostics, ...diagnostics].filter(
      (found) => found.message.startsWith('Using tabs') && isInJson(found),
    ),
    'Spectral warns of tabs, but JSON allows them. There is nothing to change.',
  );
  fold(
    diagnostics.filter(isUnquotedStatus),
    'Spectral warns of unquoted statuses in referenced files, but they are read as quoted ones. There is nothing to change.',
  );
}

/** Spectral ends a path at `#` or `?`, and then takes a `$ref` to another file for one into the contract itself. */
export function misreadsReferences({ document: { source } }: Inventory): boolean {
  return source !== null && !isRemote(source) && /[#?]/.test(source);
}

/** For a contract whose references Spectral misreads, and none of which is broken. */
export function foldFalseBrokenReferences({ errors }: Inventory): void {
  fold(
    errors ?? [],
    'Spectral follows no $ref to a file from a path with "#" or "?". The Guardia rules did, but other rules miss those files.',
  );
}

function fold(warnings: readonly Diagnostic[], message: string): void {
  const hint = { ...warnings[0], message, severity: HINT };
  for (const warning of warnings) Object.assign(warning, hint);
}

function isUnquotedStatus({ message, path }: Diagnostic): boolean {
  return message === 'Mapping key must be a string scalar rather than number' && /^[1-5]\d\d$/.test(`${path.at(-1)}`);
}

function isJson(text: unknown): boolean {
  try {
    JSON.parse(withoutMark(String(text)));
    return true;
  } catch {
    return false;
  }
}
