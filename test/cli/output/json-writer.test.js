import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toJson } from '../../../cli/files/json-text.ts';
import { json, publicFinding } from '../../../cli/output/formats/json.ts';

test('the fast JSON writer gives the same text as JSON.stringify with our escapes', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ~[]#!/é"\\\n\x7f\u202e\ud800😀') });
  const position = fc.record({ line: fc.nat(), character: fc.nat() });
  const findings = fc.record({
    code: text,
    path: fc.array(fc.oneof(text, fc.nat())),
    message: text,
    severity: fc.nat(3),
    range: fc.record({ start: position, end: position }),
    source: text,
  });
  fc.assert(
    fc.property(findings, (finding) => {
      expect([...json({ findings: [finding] })].join('')).toBe(`[\n${toJson(publicFinding(finding))}\n]\n`);
    }),
    { seed: 1 },
  );
});
