import { expect, test } from 'vitest';
import { Linter } from '../../../cli/engine/linter.ts';
import { jobFor } from '../../support/engines.js';

const LINES = `openapi: 3.0.3
info:
  title: Ledgers
tags:
  - name: ledgers
paths:
  /a:
    parameters:
      - name: a
        in: query
    get:
      requestBody:
        content: {}
      responses:
        200:
          content:
            text/plain: {}
        404:
          description: Gone
    put:
      parameters:
        - name: b
          in: query
      responses:
        204:
          headers:
            ETag: {}
        500:
          description: Failed
  /b:
    get:
      responses:
        204:
          description: Done
components:
  schemas: {}`.split('\n');

const indentOf = (line) => line.search(/\S/);

/** The text with one line indented differently, alone or with the lines below it. */
function* shifts() {
  for (const [first, line] of LINES.entries()) {
    const after = LINES.findIndex((other, at) => at > first && indentOf(other) <= indentOf(line));
    for (const end of new Set([first + 1, after < 0 ? LINES.length : after])) {
      for (const by of [-8, -6, -4, -2, 2, 4].filter((by) => indentOf(line) + by >= 0)) {
        const move = (text, at) => (at < first || at >= end ? text : ' '.repeat(indentOf(text) + by) + text.trim());
        yield [`lines ${first + 1} to ${end} by ${by}`, LINES.map(move).join('\n')];
      }
    }
  }
}

test('a wrong indent never hides a response without a finding', async () => {
  const silent = [];
  for (const [name, text] of shifts()) {
    const job = jobFor(text);
    const { result, checked } = await new Linter(job).examine(job.targets[0]);
    const usages = checked?.contract.allOperations.flatMap((operation) => operation.responses) ?? [];
    if (usages.length < 5 && !result.findings.some(({ code }) => code === 'parser')) silent.push(name);
  }
  expect(silent).toEqual([]);
});
