import type { Contract } from '../contract/model.ts';
import { type UnregisteredReason, unregisteredReasons } from '../contract/unregistered.ts';
import type { Fault } from '../finding.ts';
import type { Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { nearestAmong } from '../text/nearest.ts';

type Advice = Pick<Fault, 'meant'> & { remedy: string };

export function* errorReasonKnown(contract: Contract): Iterable<Fault> {
  const { registry } = contract;
  if (!registry) return;
  const advise = reasonAdviser(registry);
  const advice = new Map<string, Advice>();
  for (const unregistered of unregisteredReasons(contract)) {
    const { mention, listing, pendingCode, problem } = unregistered;
    if (pendingCode) continue;
    const { remedy, meant } = remember(advice, problem, () => advise(unregistered));
    yield { at: mention.at, subject: mention.text, message: `${problem}. ${remedy}`, uses: listing.answers, meant };
  }
}

/** Says what to do about an unregistered reason. Its advice names registered reasons only. */
export function reasonAdviser(registry: Registry): (reason: UnregisteredReason) => Advice {
  const finders = new Map<unknown, ReturnType<typeof nearestAmong>>();
  return ({ mention: { text, codes }, owners }) => {
    if (owners.length > 0) return { remedy: 'Change the code, or use one of its own reasons.' };
    const nearest = remember(finders, codes.length > 1 ? codes : codes[0], () =>
      nearestAmong(codes.length > 0 ? codes.flatMap((code) => registry.reasonsOf(code)) : [...registry.owners.keys()]),
    );
    return adviceFor(nearest(text));
  };
}

function adviceFor(near: string | undefined): Advice {
  return near
    ? { remedy: `Did you mean ${near}? If not, add it to the Known Errors registry.`, meant: { value: near } }
    : { remedy: 'Add it to the Known Errors registry.' };
}
