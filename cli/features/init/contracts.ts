import fs from 'node:fs';
import path from 'node:path';
import { standardOf } from '../../../ruleset/standard.ts';
import type { ContractResult } from '../../engine/job.ts';
import { openRoot } from '../../engine/root.ts';
import { requireContracts, runJob } from '../../engine/run.ts';
import { discover, hasContractExtension, isExclusion, isGlob, matchesOf, type Target } from '../../files/discover.ts';
import { isDangling, oneNameEach } from '../../files/links.ts';
import { absolute, compare, IS_WINDOWS, isWithin, relativeTo, shown, withGlobSlashes } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { walk } from '../../files/walk.ts';
import { disk } from '../../files/workspace.ts';
import { findSettings } from '../../project/settings.ts';

const NOT_OUR_OWN = /(?:^|\/)(vendor|third[_-]party|testdata|fixtures|__fixtures__)\//;

/** The contracts that `init` sets up. */
export interface InitContracts {
  /** The files, folders and globs to write in the settings, relative to the working folder. */
  readonly entries: readonly string[];
  /** `missing` has the entries that match no contract yet, and `present` has the others. */
  readonly missing: readonly string[];
  readonly present: readonly string[];
  /** The result of linting each contract with only the registry that it links itself. */
  readonly read: readonly ContractResult[];
  readonly notes: readonly string[];
}

/** Reads the contracts that the arguments or the existing settings name. */
export async function namedContracts(arguments_: readonly string[]): Promise<InitContracts> {
  if (arguments_.includes('-')) throw new UserError('init cannot set up standard input. Name the file.');
  const entries = [...new Set(arguments_.map(portable))];
  const missing: string[] = [];
  for (const entry of entries) if (await isMissing(entry)) missing.push(entry);
  const rest = entries.filter((entry) => !missing.includes(entry));
  if (rest.every(isExclusion)) return { entries, missing, present: [], read: [], notes: [] };
  const discovery = await discover(rest);
  const run = await runOn(discovery.targets);
  requireContracts(discovery, run);
  return { entries, missing, present: rest, read: run.contracts, notes: [] };
}

/** Finds the team's own contracts below the working folder. If there are none, the settings name the folder itself. */
export async function foundContracts(): Promise<InitContracts> {
  const { files } = walk(absolute('.'), hasContractExtension);
  const names = oneNameEach(files.sort(compare), () => false);
  const notes: string[] = [];
  const candidates = files.filter((file) => names.get(file) === file && isCandidate(file, notes));
  const { contracts } = await runOn(candidates.map((file) => ({ file, named: true })));
  const read = contracts.filter((contract) => !contracts.some((other) => isPartOf(contract, other)));
  const present = read.map(({ file }) => relativeTo('.', file));
  return { entries: present.length > 0 ? present : ['.'], missing: [], present, read, notes };
}

function runOn(targets: readonly Target[]) {
  const settings = { standard: standardOf({}), overviews: true };
  return runJob({ targets, settings, workspace: disk, team: undefined });
}

/** Makes a path relative, because the settings are committed and must work on other machines. */
function portable(argument: string): string {
  if (isExclusion(argument)) return `!${portable(argument.slice(1))}`;
  if (path.isAbsolute(argument) || fs.existsSync(argument)) return relativeTo('.', absolute(argument));
  return IS_WINDOWS ? withGlobSlashes(argument) : argument;
}

/**
 * Whether an entry matches no contract yet. That is allowed, because a generated contract may be named before it is
 * built.
 */
async function isMissing(entry: string): Promise<boolean> {
  if (entry === '' || entry.includes('://') || isExclusion(entry) || isDangling(entry)) return false;
  if (fs.existsSync(entry)) {
    if (!fs.statSync(entry).isDirectory()) return false;
    const { files } = walk(absolute(entry), hasContractExtension);
    return !files.some((file) => opens(file) !== false);
  }
  if (!isGlob(entry)) return true;
  return (await matchesOf(entry, false)).files.length === 0;
}

/** Whether a file is a contract. If it cannot be read, the error is returned. */
function opens(file: string): boolean | UserError {
  try {
    return openRoot({ file, named: false }, disk, undefined) !== undefined;
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

function isCandidate(file: string, notes: string[]): boolean {
  const opened = opens(file);
  if (opened === false) return false;
  const foreign = NOT_OUR_OWN.exec(relativeTo('.', file))?.[1];
  const settings = findSettings(path.dirname(file));
  if (foreign) notes.push(`left out ${shown(file)}, as it is in ${foreign}/.`);
  else if (settings && isWithin(absolute('.'), settings))
    notes.push(`left out ${shown(file)}, as it has its own settings in ${shown(settings)}.`);
  else if (opened instanceof UserError) notes.push(`left out ${opened.message}`);
  else return true;
  return false;
}

/**
 * Whether linting `whole` checks every operation of `part`. A fragment can have an `openapi` version and so look like a
 * contract.
 */
function isPartOf(part: ContractResult, whole: ContractResult): boolean {
  if (!part.overview || !whole.files.includes(part.file)) return false;
  // Of two files that refer to each other, the one with more operations is the contract.
  if (part.files.includes(whole.file) && part.operations >= whole.operations) return false;
  const placesIn = ({ overview }: ContractResult) =>
    (overview?.operations ?? []).map(({ source, line, method }) => `${source}:${line} ${method}`);
  const covered = new Set(placesIn(whole));
  return placesIn(part).every((place) => covered.has(place));
}
