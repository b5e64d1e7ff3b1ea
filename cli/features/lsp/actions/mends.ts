import type { Fault } from '../../../../functions/finding.ts';
import { remember } from '../../../../functions/remember.ts';
import type { Mend } from '../../../engine/finding.ts';
import { NonErrorUsage } from '../../../engine/non-error-usage.ts';
import { agreed } from '../../../engine/run.ts';
import type { Reading } from '../../../engine/spectral.ts';
import { planMends, planSafeMends } from '../../fix/plan.ts';
import { type MayRefer, mayReferAmong } from '../../fix/refs.ts';
import type { Examination } from '../view.ts';
import { type Offer, offerOf, openerOf } from './offer.ts';
import type { Sightings } from './sightings.ts';

/** Offers a finding what `--fix` would do, or else what `--fix --unsafe-fixes` would. */
export function mendOfferer(examinations: readonly Examination[]): (sightings: Sightings) => Offer[] {
  const mayRefer = mayReferAmong(
    examinations.map(({ file, reading }) => ({ file, files: [...(reading?.files.parsed.keys() ?? [])] })),
  );
  const planners = new Map<Reading, ReturnType<typeof plannerOf>>();
  const usages = examinations.flatMap(({ reading }) =>
    reading ? new NonErrorUsage(reading.contract, reading.files) : [],
  );
  return (sightings) => {
    const mend = sightings
      .map(({ reading, verdict }) => remember(planners, reading, () => plannerOf(reading, mayRefer))(verdict.fault))
      .reduce(agreed);
    if (!mend) return [];
    // Another contract may use the same schema for a request or a success, and have no finding there.
    if (!mend.unsafe && mend.edits.some((edit) => usages.some((usage) => usage.isChangedBy(edit)))) return [];
    const title = mend.unsafe ? `${brief(mend.title)} (unsafe)` : mend.title;
    return [{ ...offerOf(title, mend.edits, openerOf(sightings)), isSafe: !mend.unsafe }];
  };
}

/** A long list of reasons would push the label out of a menu. */
function brief(title: string): string {
  return title.replace(/(?<= that lists \w+)(?:, [A-Z]\w*){2,}/, (rest) => ` and ${rest.split(',').length - 1} more`);
}

function plannerOf({ contract, files }: Reading, mayRefer: MayRefer): (fault: Fault) => Mend | undefined {
  const safe = planSafeMends(contract, files);
  const whole = planMends(contract, files, { mayRefer });
  return (fault) => {
    const mend = safe(fault);
    return mend?.unsafe ? whole(fault) : mend;
  };
}
