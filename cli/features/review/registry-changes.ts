import { type CodeDefinition, Registry } from '../../../functions/registry/registry.ts';
import type { Change } from './changes.ts';

type Codes = Readonly<Record<string, CodeDefinition>>;

/** Several contracts may share a registry; each change to it stands once. */
export function compareRegistries(
  pairs: readonly (readonly [base: Codes | undefined, head: Codes | undefined])[],
): Change[] {
  const changes = new Map<string, Change>();
  const record = (kind: Change['kind'], action: Change['action'], subject: string, message: string) =>
    changes.set(message, { kind, action, breaking: kind === 'retry', subject, message, operations: [] });

  for (const [base, head] of pairs) {
    if (!base || !head) continue;
    const [old, now] = [new Registry(base), new Registry(head)];
    for (const [from, other, action] of [
      [now, old, 'added'],
      [old, now, 'removed'],
    ] as const) {
      const tail = action === 'added' ? 'added to the registry' : 'removed from the registry';
      for (const code of from.codes.keys()) {
        if (!other.codes.has(code)) record('registry', action, code, `Code ${code} ${tail}`);
        for (const reason of from.reasonsOf(code))
          if (!other.has(code, reason)) record('registry', action, reason, `Reason ${reason} of ${code} ${tail}`);
      }
    }
    for (const code of now.codes.keys()) {
      const step = (reason?: string) => {
        const [before, after] = [old.retryOf(code, reason), now.retryOf(code, reason)];
        return before && after && before !== after ? `from ${before} to ${after}` : undefined;
      };
      if (step()) record('retry', 'changed', code, `Retry of ${code} changed ${step()}`);
      for (const reason of now.reasonsOf(code)) {
        // A reason that only follows its code's change is a part of that one.
        if (old.has(code, reason) && step(reason) && step(reason) !== step())
          record('retry', 'changed', reason, `Retry of ${reason} under ${code} changed ${step(reason)}`);
      }
    }
  }
  return [...changes.values()];
}
