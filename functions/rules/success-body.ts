import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';
import { allows } from '../preset.ts';

const BODILESS = ['HEAD', 'OPTIONS', 'TRACE'];

export function* successBody({ responses, preset }: Contract): Iterable<Fault> {
  for (const { node, content, hasHiddenBody, answers } of responses) {
    if (content || hasHiddenBody) continue;
    const uses = answers.filter(({ status, operation }) => status === '200' && !BODILESS.includes(operation.method));
    if (uses.length === 0) continue;
    const or204 = uses.every(({ operation }) => allows(preset, operation.method, '204')) ? ', or answer 204' : '';
    yield {
      at: node,
      subject: '',
      message: `This 200 response declares no body. Describe what it returns${or204}.`,
      uses,
    };
  }
}
