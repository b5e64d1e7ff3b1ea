import type { Section } from '../../functions/baseline/read.ts';
import type { BaselineFile, BaselineMode } from '../features/baseline/baseline-file.ts';
import { absolute } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import type { ProjectSettings } from '../project/settings.ts';

export interface BaselineOptions {
  readonly baseline?: string | false;
  readonly updateBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  readonly failOnStale?: boolean;
}

/** Reads the baseline at once, so that a bad one stops the run before anything is changed. */
export async function openBaseline(
  options: BaselineOptions,
  settings: ProjectSettings | undefined,
  section?: Section,
): Promise<BaselineFile | undefined> {
  const { baseline = settings?.baseline } = options;
  if (baseline === undefined || baseline === false) {
    const flag = flagOf(options);
    if (flag) throw new UserError(`${flag} needs --baseline <file>, or "baseline" in the settings.`);
    return undefined;
  }
  const { BaselineFile } = await import('../features/baseline/baseline-file.ts');
  // Which traffic entries match depends on the recordings, so the setting applies to lint alone.
  const mode = modeOf({ failOnStale: section !== 'traffic' && settings?.failOnStale === true, ...options });
  return new BaselineFile(absolute(baseline), mode, disk, section);
}

function flagOf({ updateBaseline, pruneBaseline, failOnStale }: BaselineOptions): string | undefined {
  if (updateBaseline) return '--update-baseline';
  if (pruneBaseline) return '--prune-baseline';
  return failOnStale ? '--fail-on-stale' : undefined;
}

function modeOf({ updateBaseline, pruneBaseline, failOnStale }: BaselineOptions): BaselineMode {
  if (updateBaseline) return 'update';
  if (pruneBaseline) return 'prune';
  return failOnStale ? 'fail-on-stale' : 'check';
}
