// The contracts that a framework writes. The next build would undo an edit, so no command makes one.

import path from 'node:path';
import { isGlob } from '../discover.ts';
import { absolute, exists, IS_WINDOWS, isWithin, realPath, relativeTo, shown, splitGlob } from '../paths.ts';

/** One entry of the `generatedContracts` setting. It can be sent to a worker thread. */
export interface GeneratedPattern {
  /** A file, a folder, or the folder in which a glob starts. */
  readonly start: string;
  readonly glob?: RegExp;
  readonly isExclusion: boolean;
}

export const GENERATED = 'is generated from code, and the next build would undo an edit';

/** Compiles files, folders, globs and `!patterns`. They also match files that a later build creates. */
export function generatedPatternsOf(entries: readonly string[]): Promise<GeneratedPattern[]> {
  return Promise.all(
    entries.map(async (entry) => {
      const isExclusion = entry.startsWith('!') && !exists(entry);
      const name = isExclusion ? entry.slice(1) : entry;
      if (exists(name) || !isGlob(name)) return { start: absolute(name), isExclusion };
      const { default: picomatch } = await import('picomatch');
      const { start, pattern } = splitGlob(name);
      const literal = pattern.replace(/\/$/, '').replace(/^!(?!\()/, '\\!');
      return { start, glob: picomatch.makeRe(literal, { dot: true, nocase: IS_WINDOWS }), isExclusion };
    }),
  );
}

export function isGeneratedContract(file: string, patterns: readonly GeneratedPattern[] = []): boolean {
  const matching = patterns.filter(
    ({ start, glob }) => matches(file, start, glob) || matches(realPath(file), realPath(start), glob),
  );
  return matching.length > 0 && !matching.some(({ isExclusion }) => isExclusion);
}

/** A glob that matches a folder matches the files in it. */
function matches(file: string, start: string, glob: RegExp | undefined): boolean {
  if (!isWithin(start, file)) return false;
  if (!glob) return true;
  for (let name = relativeTo(start, file); name !== '.'; name = path.posix.dirname(name))
    if (glob.test(name)) return true;
  return false;
}

/** Says what to do in place of an edit of a generated contract. */
export function generatedAdvice(file: string): string {
  return `${shown(file)} is generated from code, so it is not edited. Change the routes in the code, and generate it again. A route declares its errors with openapiResponses(...), or openapi_responses(...) in Python.`;
}
