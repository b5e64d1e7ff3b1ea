import { expect, test } from 'vitest';
import { attachedProject, CONTRACT, REGISTRY } from '../../support/attached.js';
import { run } from '../../support/command.js';

test("a deprecated attached error is reported once for each response, at the contract's reference", async () => {
  const registry = REGISTRY.replace('status: 402\n', '$&    replacedBy: card_expired\n');
  const where = await attachedProject({}, { 'errors.yaml': registry });
  const findings = JSON.parse((await run(where, '-f json')).stdout).filter(({ code }) => code.endsWith('deprecated'));
  const lines = CONTRACT.split('\n');
  expect(findings.map(({ source, range, message }) => [source, lines[range.start.line], message])).toEqual(
    ['responses', 'schemas'].map((section) => [
      expect.stringMatching(/api\.yaml$/),
      expect.stringContaining(`${section}/OutOfCredit`),
      'The code out_of_credit is deprecated. Use card_expired instead.',
    ]),
  );
});
