import { allows, type Preset } from '../../../functions/preset.ts';
import type { Retry } from '../../../functions/registry/definition.ts';
import { formatValues } from '../../../functions/registry/keys.ts';
import type { Registry } from '../../../functions/registry/registry.ts';
import {
  definitionsOf,
  outlinesOf,
  typeLabelOf,
  type ValueOutline,
} from '../../../functions/registry/value-outline.ts';
import { deprecationAdvice } from '../../../functions/rules/error-deprecated.ts';
import { capitalised, series } from '../../../functions/text/wording.ts';
import { STATUS_GUIDE } from './statuses.ts';

/** The explanation of a status, a code or a reason, as plain text. Empty rows are not shown. */
export interface Topic {
  readonly title: string;
  readonly rows: Readonly<Record<string, string | undefined>>;
}

export const RETRY_MEANINGS: Record<Retry, string> = {
  never: 'the same request will fail again',
  'after-fix': 'retry once the request, or what it depends on, is corrected',
  backoff: 'retry with exponential back-off',
  'after-delay': 'retry after the time in Retry-After',
};

export function aboutStatus(status: string, preset: Preset, registry: Registry): Topic {
  const [name = '', usage, avoid] = STATUS_GUIDE[status] ?? [];
  const codes = registry.codesOf(status);
  const listed = preset.statuses[status];
  let methods = `it is outside the ${preset.name} preset's table, so ${codes.length > 0 ? 'only its registered code admits it, on any method' : 'guardia-status-standard warns of it'}`;
  if (listed === 'all') methods = 'all';
  else if (listed)
    methods = series(
      [...new Set([...listed, ...Object.keys(preset.otherMethods)])].filter((method) => allows(preset, method, status)),
    );
  const rows = {
    Methods: methods,
    'Use it when': usage,
    'Not when': avoid,
    'Required headers': series(preset.requiredHeaders[status] ?? []),
    'Recommended headers': series(preset.recommendedHeaders[status] ?? []),
    'More body fields': series(Object.keys(preset.body.statusFields?.[status] ?? {})),
    Codes: series(codes, 'and', codes.length),
  };
  return { title: `${status} ${name}`.trim(), rows };
}

export function aboutCode(code: string, registry: Registry): Topic {
  const statuses = series(registry.codes.get(code)?.statuses ?? [], 'or') || 'any';
  return { title: code, rows: { Status: statuses, ...rowsOf(code, undefined, registry) } };
}

export function aboutReason(code: string, reason: string, registry: Registry): Topic {
  return { title: reason, rows: { Code: code, ...rowsOf(code, reason, registry) } };
}

function rowsOf(code: string, reason: string | undefined, registry: Registry): Topic['rows'] {
  const own = registry.entryOf(code, reason);
  const entry = {
    ...own,
    ...definitionsOf(registry.valuesOf(code, reason)),
    title: own?.title ?? registry.entryOf(code)?.title,
    docs: registry.docsOf(code, reason),
    retry: registry.retryOf(code, reason),
  };
  const values = formatValues(entry, {
    text: String,
    steps: String,
    url: String,
    identifier: String,
    values: (definitions) => valueList(outlinesOf(definitions)),
    retry: (retry) => `${retry} (${RETRY_MEANINGS[retry]})`,
    deprecation: () => deprecationAdvice(code, reason, registry) || 'yes',
    // Other rows have these: "Status" and "Deprecated".
    statuses: () => undefined,
    replacement: () => undefined,
  });
  return { Deprecated: undefined, ...Object.fromEntries(values.map(([key, text]) => [capitalised(key), text])) };
}

/** Lists values on one line, such as `balance (integer), invalid (array of object, with path (string))`. */
function valueList(values: readonly ValueOutline[]): string {
  const describe = (value: ValueOutline) => {
    const { name, keywords, properties } = value;
    const allowed = 'const' in keywords ? [keywords.const] : [keywords.enum ?? []].flat();
    const details = [
      typeLabelOf(value),
      keywords.nullable === true && 'nullable',
      series(
        allowed.map((one) => JSON.stringify(one)),
        'or',
      ),
      properties.length > 0 && `with ${valueList(properties)}`,
    ];
    return `${name} (${details.filter(Boolean).join(', ')})`;
  };
  return values.map(describe).join(', ');
}
