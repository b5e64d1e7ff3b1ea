import type { Contract } from '../contract/model.ts';
import { allows } from '../preset.ts';
import type { Violation } from '../violation.ts';

const BODILESS = ['HEAD', 'OPTIONS', 'TRACE'];

/** A 200 response should declare a body, unless its method is HEAD, OPTIONS or TRACE. */
export function* successBody({ responses, preset }: Contract): Iterable<Violation> {
  for (const { node, content, hasHiddenBody, usages: all } of responses) {
    if (content || hasHiddenBody) continue;
    const usages = all.filter(({ status, operation }) => status === '200' && !BODILESS.includes(operation.method));
    if (usages.length === 0) continue;
    const or204 = usages.every(({ operation }) => allows(preset, operation.method, '204')) ? ', or return 204' : '';
    yield {
      at: node,
      subject: '',
      message: `This 200 response declares no body. Describe what it returns${or204}.`,
      usages,
    };
  }
}
