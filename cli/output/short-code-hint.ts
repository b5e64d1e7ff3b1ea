import type { Run } from '../engine/job.ts';

/** Points to the guide's recipe if the preset takes `type` for the code of problems that have a `code` as well. */
export function shortCodeHint({ contracts }: Run): string[] {
  if (!contracts.some(({ hasShortCodes }) => hasShortCodes)) return [];
  return [
    'These errors have a "code", which this preset does not check. To register errors by it, see "Problem details with a short code" in the package\'s docs/guides/error-format.md.',
  ];
}
