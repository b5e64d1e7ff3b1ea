import { keyOf } from '../../../functions/baseline/entry.ts';
import { type Baseline, type Section, VERSION } from '../../../functions/baseline/read.ts';
import { toJson } from '../../files/json-text.ts';
import { compare } from '../../files/paths.ts';

/**
 * Writes a baseline as JSON. Entries are sorted, one to a line, and omit default values, so that diffs are easy to
 * read.
 */
export function writeBaseline({ contracts, traffic }: Record<Section, Baseline>): string {
  const sections = [writeSection('contracts', contracts)];
  if ([...traffic.values()].some((entries) => entries.length > 0)) sections.push(writeSection('traffic', traffic));
  return `{\n  "version": ${VERSION},\n${sections.join(',\n')}\n}\n`;
}

function writeSection(section: Section, baseline: Baseline): string {
  const contracts = [...baseline]
    .filter(([, entries]) => entries.length > 0)
    .sort(([left], [right]) => compare(left, right));
  const lists = contracts.map(([contract, entries]) => {
    const lines = entries
      .map((entry) => ({ entry, key: keyOf(entry) }))
      .sort((left, right) => compare(left.key, right.key))
      .map(({ entry: { file, at, rule, subject, count, usages } }) => {
        const fields = {
          ...(file !== contract && { file }),
          at,
          rule,
          ...(subject !== '' && { subject }),
          ...(count > 1 && { count }),
        };
        const members = Object.entries(fields).map(([key, value]) => `"${key}": ${toJson(value)}`);
        if (usages) members.push(`"usages": ${writeUsages(usages)}`);
        return `      { ${members.join(', ')} }`;
      });
    return `    ${toJson(contract)}: [\n${lines.join(',\n')}\n    ]`;
  });
  return `  "${section}": ${lists.length > 0 ? `{\n${lists.join(',\n')}\n  }` : '{}'}`;
}

/** Several usages get a line each, so that two branches can each remove one without a merge conflict. */
function writeUsages(usages: readonly string[]): string {
  const items = [...usages].sort(compare).map((usage) => toJson(usage));
  return items.length < 2 ? `[${items.join('')}]` : `[\n        ${items.join(',\n        ')}\n      ]`;
}
