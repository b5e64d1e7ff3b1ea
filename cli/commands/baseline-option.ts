import type { BaselineFile } from '../features/baseline/apply.ts';
import { absolute } from '../files/paths.ts';
import { Refusal } from '../files/refusal.ts';

export interface BaselineOptions {
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
}

/** Reads the baseline at once, so that a bad one stops the run before anything is changed. */
export async function openBaseline({
  baseline,
  updateBaseline = false,
}: BaselineOptions): Promise<BaselineFile | undefined> {
  if (baseline === undefined) {
    if (updateBaseline) throw new Refusal('--update-baseline needs --baseline <file>.');
    return undefined;
  }
  const { BaselineFile } = await import('../features/baseline/apply.ts');
  return new BaselineFile(absolute(baseline), updateBaseline);
}
