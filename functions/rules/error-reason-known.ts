import type { Contract } from '../contract/model.ts';
import { type UnregisteredReason, unregisteredReasons } from '../contract/unregistered.ts';
import type { Registry } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { nearestAmong } from '../text/nearest.ts';
import type { Violation } from '../violation.ts';
import { type Advice, malformedAdvice } from './error-code-known.ts';

/** A reason must be registered under its code. */
export function* errorReasonKnown(contract: Contract): Iterable<Violation> {
  const { registry } = contract;
  if (!registry) return;
  const advise = reasonAdviser(registry);
  const advice = new Map<string, Advice>();
  for (const unregistered of unregisteredReasons(contract)) {
    const { declared, declaration, pendingCode, problem } = unregistered;
    if (pendingCode) continue;
    const { sentence, suggestion } = remember(advice, problem, () => advise(unregistered));
    yield {
      at: declared.at,
      subject: declared.text,
      message: `${problem}. ${sentence}`,
      usages: declaration.usages,
      suggestion,
    };
  }
}

/** Returns a function that gives advice on an unregistered reason. The advice quotes only registered reasons. */
export function reasonAdviser(registry: Registry): (reason: UnregisteredReason) => Advice {
  const finders = new Map<unknown, ReturnType<typeof nearestAmong>>();
  return ({ declared: { text, codes }, owners, isMalformed }) => {
    if (owners.length > 0) return { sentence: 'Change the code, or use one of its own reasons.' };
    const nearest = remember(finders, codes.length > 1 ? codes : codes[0], () =>
      nearestAmong(
        (codes.length > 0 ? codes : [...registry.codes.keys()]).flatMap((code) =>
          registry.reasonsOf(code).filter((reason) => !registry.isDeprecated(code, reason)),
        ),
      ),
    );
    return isMalformed ? malformedAdvice('reason', nearest(text)) : adviceFor(nearest(text));
  };
}

function adviceFor(near: string | undefined): Advice {
  return near
    ? { sentence: `Did you mean ${near}? If not, add it to the Known Errors registry.`, suggestion: { value: near } }
    : { sentence: 'Add it to the Known Errors registry.' };
}
