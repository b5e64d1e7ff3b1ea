// The rule for what a command may edit or replace.

import fs from 'node:fs';
import { isRemote } from '../../../functions/document/uri.ts';
import { textWithLf } from '../encoding.ts';
import { isAmong } from '../links.ts';
import { absolute, realPath, relativeTo, shown } from '../paths.ts';
import { UserError } from '../user-error.ts';
import { disk, readNamed } from '../workspace.ts';
import { GENERATED, type GeneratedPattern, isGeneratedContract } from './generated-contracts.ts';

const PULLED = 'is a pulled copy, which only "registry pull" writes';

/** Says why a file may not be edited, as the rest of a sentence about it. Returns undefined if it may be. */
export function whyReadOnly(
  file: string,
  pulledFiles: readonly string[] = [],
  generatedContracts: readonly GeneratedPattern[] = [],
): string | undefined {
  if (isRemote(file)) return 'is remote';
  if (isAmong(file, pulledFiles)) return PULLED;
  if (isGeneratedContract(file, generatedContracts)) return GENERATED;
  // A workspace package that is only linked into node_modules has its real path elsewhere.
  const isInstalled = relativeTo(realPath('.'), realPath(file)).split('/').includes('node_modules');
  return isInstalled ? 'belongs to an installed package, and the next install would discard an edit' : undefined;
}

/** Throws if an output is a pulled copy or an input, so that a mistake such as `-o api.yaml` destroys nothing. */
export function checkOutputs(
  outputs: Iterable<string | undefined>,
  inputs: readonly (string | undefined)[],
  pulledFiles: readonly string[] = [],
): void {
  const named = inputs.filter((input) => input !== undefined);
  for (const file of outputs) {
    if (file === undefined) continue;
    if (isAmong(file, named)) throw refusal(file, 'is an input of this run', '');
    if (isAmong(file, pulledFiles)) throw refusal(file, PULLED, '');
  }
}

/**
 * Reads a file that is about to be replaced as a whole, and returns it as the `before` of a change. Throws unless it is
 * missing, blank, or an earlier output. `whyForeign` says what else it is, as in "is not a registry".
 */
export async function readOutput(
  file: string,
  whyForeign?: (text: string) => string | undefined | Promise<string | undefined>,
): Promise<Buffer | null> {
  if (!fs.existsSync(file)) return null;
  const stats = fs.statSync(file);
  if (!stats.isFile() && !stats.isDirectory()) return null;
  const bytes = readNamed(disk, file);
  const text = textWithLf(bytes);
  const why = text.trim() !== '' && (await whyForeign?.(text));
  if (why) throw refusal(file, why, ', or delete this one first');
  return bytes;
}

function refusal(file: string, why: string, alternative: string): UserError {
  return new UserError(`${shown(absolute(file))} ${why}, so it was not overwritten. Name another file${alternative}.`);
}
