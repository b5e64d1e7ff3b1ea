import type { Section } from '../../functions/baseline/read.ts';
import { absolute } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import type { ProjectSettings } from './settings.ts';

export interface BaselineOptions {
  /** The baseline file, or `false` to ignore the one in the settings. */
  readonly baseline?: string | false | undefined;
  readonly updateBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  readonly failOnStale?: boolean;
}

/** Every mode leaves baselined findings out of the report. The mode says what else a run does with the baseline. */
export type BaselineMode = 'check' | 'fail-on-stale' | 'prune' | 'update';

export interface BaselineConfiguration {
  readonly file: string;
  /** The mode for each section of the file. */
  readonly modes: Readonly<Record<Section, BaselineMode>>;
}

/** Decides which baseline a run uses, if any, and what the run does with it. */
export function resolveBaseline(
  options: BaselineOptions,
  settings: ProjectSettings | undefined,
): BaselineConfiguration | undefined {
  const { baseline = settings?.baseline, failOnStale } = options;
  if (baseline === undefined || baseline === false) {
    const mode = modeOf(options, failOnStale);
    if (mode !== 'check') throw new UserError(`${FLAGS[mode]} needs --baseline <file>, or "baseline" in the settings.`);
    return undefined;
  }
  return {
    file: absolute(baseline),
    modes: {
      contracts: modeOf(options, failOnStale ?? settings?.failOnStale),
      // Which traffic entries match depends on the recordings, so the failOnStale setting does not apply to them.
      traffic: modeOf(options, failOnStale),
    },
  };
}

const FLAGS = { update: '--update-baseline', prune: '--prune-baseline', 'fail-on-stale': '--fail-on-stale' };

function modeOf({ updateBaseline, pruneBaseline }: BaselineOptions, failOnStale: boolean | undefined): BaselineMode {
  if (updateBaseline) return 'update';
  if (pruneBaseline) return 'prune';
  return failOnStale ? 'fail-on-stale' : 'check';
}
