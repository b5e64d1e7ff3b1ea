import { expect, test } from 'vitest';
import { indented, REGISTRY, startAsking, withError } from '../../../../support/cursor.js';

const ON_CODE = withError('code: ERR404_NO‸_INVOICE');
const ON_REASON = withError('reason: INVOICE‸_GONE');

async function placesIn(files) {
  const { ask } = await startAsking(files);
  return async (text) =>
    (await ask('definition', text)).map(
      ({ uri, range: { start } }) => `${uri.split('/').pop()}:${start.line}:${start.character}`,
    );
}

test('leads into a linked or inline registry, and nowhere for a built-in entry', async () => {
  const places = await placesIn();
  expect(await places(ON_CODE)).toEqual(['errors.yaml:2:2']);
  expect(await places(ON_REASON)).toEqual(['errors.yaml:6:6']);
  expect(await places(withError('code: ERR404_NOT‸_FOUND'))).toEqual([]);
  const inline = `${ON_REASON.replace(/x-known.*\n/, '')}x-known-errors:\n${indented(REGISTRY, 2)}`;
  expect(await places(inline)).toEqual(['api.yaml:20:8']);
});

test("leads into each of the settings' files that has the entry", async () => {
  const places = await placesIn({
    'guardia-oas-lint.yaml': 'registry: [a.json, b.md]\n',
    'a.json': { codes: { ERR404_NO_INVOICE: { retry: 'never' } } },
    'b.md':
      '# Errors\r\n\r\n## ERR404_NO_INVOICE\r\n\r\n| Reason | Message |\r\n| - | - |\r\n| `INVOICE_GONE` | Gone. |\r\n',
  });
  expect(await places(ON_CODE)).toEqual(['a.json:2:5', 'b.md:2:3']);
  expect(await places(ON_REASON)).toEqual(['b.md:6:3']);
});
