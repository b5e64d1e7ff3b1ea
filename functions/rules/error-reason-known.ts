import type { Contract } from '../contract/model.ts';
import { unregisteredReasons } from '../contract/unregistered.ts';
import type { Fault } from '../finding.ts';
import { remember } from '../remember.ts';
import { nearestAmong } from '../text/nearest.ts';

type Advice = Pick<Fault, 'meant'> & { remedy: string };

export function* errorReasonKnown(contract: Contract): Iterable<Fault> {
  const { registry } = contract;
  if (!registry) return;
  const finders = new Map<unknown, ReturnType<typeof nearestAmong>>();
  const advice = new Map<string, Advice>();
  for (const { mention, listing, pendingCode, owners, problem } of unregisteredReasons(contract)) {
    if (pendingCode) continue;
    const { at, text, codes } = mention;
    const nearest = () =>
      remember(finders, codes.length > 1 ? codes : codes[0], () =>
        nearestAmong(
          codes.length > 0 ? codes.flatMap((code) => registry.reasonsOf(code)) : [...registry.owners.keys()],
        ),
      )(text);
    const { remedy, meant } = remember(advice, problem, () =>
      owners.length > 0 ? { remedy: 'Change the code, or use one of its own reasons.' } : adviceFor(nearest()),
    );
    yield { at, subject: text, message: `${problem}. ${remedy}`, uses: listing.answers, meant };
  }
}

function adviceFor(near: string | undefined): Advice {
  return near
    ? { remedy: `Did you mean ${near}? If not, add it to the Known Errors registry.`, meant: { value: near } }
    : { remedy: 'Add it to the Known Errors registry.' };
}
