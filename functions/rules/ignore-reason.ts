import type { Contract } from '../contract/model.ts';
import { isPlaceholder } from '../registry/placeholder.ts';
import type { Violation } from '../violation.ts';

/** The reason for a waiver must not be a "TODO" placeholder. */
export function* ignoreReason({ waivers }: Contract): Iterable<Violation> {
  for (const { rule, reason, at } of waivers.all) {
    if (!isPlaceholder(reason)) continue;
    const message = `The reason for waiving ${rule} is a "TODO" placeholder. Say why the rule does not apply here.`;
    yield { at, subject: '', message };
  }
}
