import type { Section } from '../../../functions/baseline/read.ts';
import type { Run } from '../../engine/job.ts';
import { disk, type Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import type { BaselineFile } from './baseline-file.ts';

/** Reads the configured baseline, if there is one. Call it early, so that a bad file stops the run before any edit. */
export async function openBaseline(
  { baseline }: Configuration,
  section: Section = 'contracts',
  workspace: Workspace = disk,
): Promise<BaselineFile | undefined> {
  if (!baseline) return undefined;
  const { BaselineFile } = await import('./baseline-file.ts');
  return new BaselineFile(baseline.file, baseline.modes[section], workspace, section);
}

/** Like `BaselineFile.apply`. If there is no baseline, every finding is new. */
export async function applyBaseline(file: BaselineFile | undefined, run: Run, showAll = false, unchecked?: string[]) {
  return (await file?.apply(run, showAll, unchecked)) ?? { findings: run.findings, summaryLines: [] };
}
