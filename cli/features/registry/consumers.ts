// Fetches the contracts that the `consumers` setting names, for `registry diff` and `registry list`.

import path from 'node:path';
import type { Preset } from '../../../functions/preset.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import { standardWith } from '../../../ruleset/standard.ts';
import type { Overview } from '../../engine/overview.ts';
import { causeOf, fileError, UserError } from '../../files/user-error.ts';
import { progressLine } from '../../output/terminal.ts';
import type { Configuration } from '../../project/configuration.ts';
import type { ProjectSettings } from '../../project/settings.ts';
import { type ConsumerSettings, declaresErrors, readConsumerContract } from './consumer-contract.ts';
import { parseSource, type RegistrySource } from './pull-source.ts';
import { timeoutSeconds } from './timeout.ts';

const PARALLEL_FETCHES = 8;

export interface ConsumerOptions {
  /** False under `--no-consumers`. */
  readonly consumers: boolean;
  readonly timeout: string;
}

export interface Consumers {
  /** The `file` of a consumer that is not on the disk is its source, without credentials. */
  readonly overviews: readonly Overview[];
  readonly notes: readonly string[];
}

/**
 * Reads every consumer, with `preset` saying where a body has its code. Throws a user error if one cannot be read,
 * because it could be the one that uses an entry. A consumer that is among the project's `own` contracts is left out.
 */
export async function readConsumers(
  { settingsFile, standard, allowRemoteRefs }: Configuration,
  own: readonly Overview[],
  preset: Preset,
  { timeout }: ConsumerOptions,
): Promise<Consumers> {
  const sources = settingsFile ? sourcesOf(settingsFile) : [];
  // A given registry stops the engine from reading the consumer's `x-known-errors`.
  const registry = standard.registry ?? preset.builtInRegistry ?? {};
  const fetched = await fetchAll(sources, timeoutSeconds(timeout), {
    standard: standardWith(preset, registry),
    allowRemoteRefs,
  });
  const overviews: Overview[] = [];
  const notes: string[] = [];
  const names = new Set(own.map(({ file }) => file));
  for (const [index, { label, file, isLocal }] of sources.entries()) {
    if (isLocal && names.has(file)) continue;
    const overview = fetched[index] as Overview;
    // Two URLs have the same label if they differ only in their queries.
    const name = isLocal ? file : names.has(label) ? `${label} [${index + 1}]` : label;
    names.add(name);
    overviews.push({ ...overview, file: name });
    if (!declaresErrors(overview))
      notes.push(printable(`The consumer ${label} declares no error code, so it counts as using no entry.`));
  }
  return { overviews, notes };
}

function sourcesOf({ file, consumers }: ProjectSettings): RegistrySource[] {
  return [...new Set(consumers)].map((from) => {
    try {
      return parseSource(from, path.dirname(file));
    } catch (error) {
      // The source may hold a credential, so we name it by its position.
      throw fileError(file, `consumer ${consumers.indexOf(from) + 1} is not valid: ${causeOf(error)}.`);
    }
  });
}

/** Starts no further fetch once one has failed or was interrupted. */
async function fetchAll(
  sources: readonly RegistrySource[],
  seconds: number,
  settings: ConsumerSettings,
): Promise<Overview[]> {
  const overviews: Overview[] = [];
  const failures: string[] = [];
  let done = 0;
  const waiting = sources.entries();
  const work = async () => {
    for (const [index, source] of waiting) {
      if (failures.length > 0) return;
      try {
        overviews[index] = await source.open(seconds, (read) => readConsumerContract(source, read, settings));
        done++;
      } catch (error) {
        failures[index] = `cannot read the consumer ${source.label}: ${causeOf(error).replace(/(?<![.?])$/, '.')}`;
      }
    }
  };
  const show = progressLine((read, total) => `Read ${read} of ${count(total, 'consumer')}`);
  const timer = show && setInterval(() => show(done, sources.length), 100);
  await Promise.all(Array.from({ length: PARALLEL_FETCHES }, work));
  clearInterval(timer);
  show?.(sources.length, sources.length);
  if (failures.length > 0) throw new UserError(printable(failures.filter(Boolean).join(' Also, ')));
  return overviews;
}
