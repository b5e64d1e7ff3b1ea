import type { Section } from '../../functions/baseline/read.ts';
import type { BaselineFile } from '../features/baseline/apply.ts';
import { absolute } from '../files/paths.ts';
import { Refusal } from '../files/refusal.ts';
import { disk } from '../files/workspace.ts';
import type { ProjectSettings } from '../project/settings.ts';

export interface BaselineOptions {
  readonly baseline?: string | false;
  readonly updateBaseline?: boolean;
}

/** Reads the baseline at once, so that a bad one stops the run before anything is changed. */
export async function openBaseline(
  options: BaselineOptions,
  settings: ProjectSettings | undefined,
  section?: Section,
): Promise<BaselineFile | undefined> {
  const { baseline = settings?.baseline, updateBaseline = false } = options;
  if (baseline === undefined || baseline === false) {
    if (updateBaseline) throw new Refusal('--update-baseline needs --baseline <file>, or "baseline" in the settings.');
    return undefined;
  }
  const { BaselineFile } = await import('../features/baseline/apply.ts');
  return new BaselineFile(absolute(baseline), updateBaseline, disk, section);
}
