import { tryParseJson } from '../document/json.ts';
import { isRemote } from '../document/uri.ts';
import { remember } from '../remember.ts';
import type { Diagnostic, Inventory } from './inventory.ts';
import { withoutMark } from './read-file.ts';

const HINT = 3;

/**
 * Spectral warns about each tab in a JSON file and each unquoted status in a referenced file, whatever the ruleset's
 * `parserOptions` say. It collects these warnings before any rule runs, so we cannot remove them. However, it reports
 * identical results only once, so we turn all warnings of one kind into the same hint.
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

/**
 * Whether the contract's path contains `#` or `?`. Spectral cuts the path there, and then mistakes a `$ref` to another
 * file for a reference into the contract itself.
 */
export function misreadsReferences({ document: { source } }: Inventory): boolean {
  return source !== null && !isRemote(source) && /[#?]/.test(source);
}

/** Replaces Spectral's reference errors with one hint. Call it only if we found that no reference is really broken. */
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
  return tryParseJson(withoutMark(String(text))) !== undefined;
}
