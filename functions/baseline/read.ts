import { isMapping, type Path } from '../document/node.ts';
import { SetupError, type SetupFile } from '../document/setup-file.ts';
import type { Counted } from './entry.ts';

export const VERSION = 1;

/** The entries of each contract. Paths are relative to the baseline's folder. */
export type Baseline = Map<string, readonly Counted[]>;

/** A baseline keeps the findings of `lint` under `contracts`, and those of `traffic` separately under `traffic`. */
export type Section = 'contracts' | 'traffic';

/** Validates a parsed baseline file and returns one of its sections. Throws a `SetupError` if it is invalid. */
export function readBaseline(parsed: SetupFile, section: Section = 'contracts'): Baseline {
  const { data } = parsed.source;
  const invalid = (path: Path, cause: string) => new SetupError(parsed, path, cause);
  if (isMapping(data) && typeof data.version === 'number' && data.version > VERSION) {
    throw invalid(
      ['version'],
      `this baseline has version ${data.version}, and this release reads version ${VERSION}. Upgrade guardia-oas-lint.`,
    );
  }
  if (!isMapping(data) || data.version !== VERSION || !isMapping(data.contracts)) {
    throw invalid(
      [],
      `this is not a baseline, which has "version": ${VERSION} and "contracts". Name another file, or delete this one.`,
    );
  }
  const { [section]: contracts = {} } = data;
  if (!isMapping(contracts)) throw invalid([section], `"${section}" must map contracts to their entries.`);
  const baseline: Baseline = new Map();
  for (const [contract, entries] of Object.entries(contracts)) {
    if (!Array.isArray(entries)) throw invalid([section, contract], "a contract's entries must be a list.");
    const read = entries.map((entry, index): Counted => {
      const {
        file = contract,
        at,
        rule,
        subject = '',
        count = 1,
        usages,
      } = isMapping(entry) ? entry : ({} as Record<string, unknown>);
      if (usages !== undefined && !(Array.isArray(usages) && usages.every((usage) => typeof usage === 'string'))) {
        throw invalid([section, contract, index, 'usages'], '"usages" must be a list such as ["GET /ledgers 404"].');
      }
      if (
        [file, at, rule, subject].every((field) => typeof field === 'string') &&
        Number.isInteger(count) &&
        (count as number) > 0
      ) {
        return { file, at, rule, subject, count, usages } as Counted;
      }
      throw invalid(
        [section, contract, index],
        'an entry needs "at" and "rule" as text, and a "count" above 0 if it has one.',
      );
    });
    baseline.set(contract, read);
  }
  return baseline;
}
