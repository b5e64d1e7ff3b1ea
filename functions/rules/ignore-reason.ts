import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';
import { isPlaceholder } from '../registry/placeholder.ts';

export function* ignoreReason({ waivers }: Contract): Iterable<Fault> {
  for (const { rule, reason, at } of waivers.all) {
    if (!isPlaceholder(reason)) continue;
    const message = `The reason for waiving ${rule} is a "TODO" placeholder. Say why the rule does not apply here.`;
    yield { at, subject: '', message };
  }
}
