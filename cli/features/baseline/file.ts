import { isMapping, type Path } from '../../../functions/document/node.ts';
import { type Entry, keyOf } from '../../engine/entry.ts';
import { toJson } from '../../files/json-text.ts';
import { parseNamed } from '../../files/parse.ts';
import { compare } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { disk } from '../../files/workspace.ts';

const VERSION = 1;

export interface Counted extends Entry {
  readonly count: number;
}

/** The entries of each contract. Paths are relative to the baseline's folder. */
export type Baseline = Map<string, readonly Counted[]>;

export function readBaseline(file: string): Baseline {
  const parsed = parseNamed(disk, file);
  const { data } = parsed.source;
  const invalid = (path: Path, cause: string) => new Refusal(`${parsed.placeOf(path)}: ${cause}`);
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
  const baseline: Baseline = new Map();
  for (const [contract, entries] of Object.entries(data.contracts)) {
    if (!Array.isArray(entries)) throw invalid(['contracts', contract], "a contract's entries must be a list.");
    const read = entries.map((entry, index): Counted => {
      const {
        file = contract,
        at,
        rule,
        subject = '',
        count = 1,
      } = isMapping(entry) ? entry : ({} as Record<string, unknown>);
      if (
        [file, at, rule, subject].every((field) => typeof field === 'string') &&
        Number.isInteger(count) &&
        (count as number) > 0
      ) {
        return { file, at, rule, subject, count } as Counted;
      }
      throw invalid(
        ['contracts', contract, index],
        'an entry needs "at" and "rule" as text, and a "count" above 0 if it has one.',
      );
    });
    baseline.set(contract, read);
  }
  return baseline;
}

/** Sorted, an entry a line, and without what goes without saying, so that its diff reads well. */
export function* writeBaseline(baseline: Baseline): Iterable<string> {
  const contracts = [...baseline]
    .filter(([, entries]) => entries.length > 0)
    .sort(([left], [right]) => compare(left, right));
  yield `{\n  "version": ${VERSION},\n  "contracts": {`;
  for (const [index, [contract, entries]] of contracts.entries()) {
    const lines = entries
      .map((entry) => ({ entry, key: keyOf(entry) }))
      .sort((left, right) => compare(left.key, right.key))
      .map(({ entry: { file, at, rule, subject, count } }) => {
        const fields = {
          ...(file !== contract && { file }),
          at,
          rule,
          ...(subject !== '' && { subject }),
          ...(count > 1 && { count }),
        };
        return `      { ${Object.entries(fields)
          .map(([key, value]) => `"${key}": ${toJson(value)}`)
          .join(', ')} }`;
      });
    yield `${index > 0 ? ',' : ''}\n    ${toJson(contract)}: [\n${lines.join(',\n')}\n    ]`;
  }
  yield `${contracts.length > 0 ? '\n  ' : ''}}\n}\n`;
}
