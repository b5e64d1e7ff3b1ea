import type { Contract } from '../contract/model.ts';
import { unregisteredReasons } from '../contract/unregistered.ts';
import type { Fault } from '../finding.ts';
import { remember } from '../remember.ts';
import { nearestAmong } from '../text/nearest.ts';

export function* errorReasonKnown(contract: Contract): Iterable<Fault> {
  const { registry } = contract;
  if (!registry) return;
  const finders = new Map<unknown, ReturnType<typeof nearestAmong>>();
  const advice = new Map<string, string>();
  for (const { mention, listing, pendingCode, owners, problem } of unregisteredReasons(contract)) {
    if (pendingCode) continue;
    const { at, text, codes } = mention;
    const remedy = remember(advice, problem, () => {
      if (owners.length > 0) return 'Change the code, or use one of its own reasons.';
      const near = remember(finders, codes.length > 1 ? codes : codes[0], () =>
        nearestAmong(
          codes.length > 0 ? codes.flatMap((code) => registry.reasonsOf(code)) : [...registry.owners.keys()],
        ),
      )(text);
      return near
        ? `Did you mean ${near}? If not, add it to the Known Errors registry.`
        : 'Add it to the Known Errors registry.';
    });
    yield { at, subject: text, message: `${problem}. ${remedy}`, uses: listing.answers };
  }
}
