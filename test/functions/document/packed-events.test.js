import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { parseEvents } from 'js-yaml';
import { expect, test } from 'vitest';
import { PackedEvents } from '../../../functions/document/packed-events.ts';
import { packedYaml } from '../../../scripts/packed-yaml.js';
import { ROOT } from '../../support/folder.js';

const { outputFiles } = await build({
  stdin: { contents: "export { parseEvents } from 'js-yaml';", resolveDir: ROOT },
  bundle: true,
  format: 'iife',
  globalName: 'edited',
  plugins: [packedYaml],
  write: false,
});
const edited = new Function(`${outputFiles[0].text}; return edited;`)();

test.each(
  Object.entries({
    nothing: '',
    contract: fs.readFileSync(path.join(ROOT, 'fixtures/faulty/api.yaml'), 'utf8'),
    scalars: `a: 'it''s'\nb: "x\\ny"\nc: |+\n  one\n\nd: >-\n    two\n    three\ne:\nf: plain\n  on\n? g\n`,
    properties: 'a: &x\n  &y b: !!str 1\nc: *x\nd: !!map\n  !!str e: [&z f, *z]\n&k g: h\ni: &m\n  &n j: k\n',
    documents: '%YAML 1.2\n---\na: 1\n...\n---\n- b\n',
    'pairs in a list': '[a: b, [c, d]: e, { f: g }: h]',
    'a first key of several pages': `[${'a, '.repeat(9000)}]: b`,
  }),
)("the command's js-yaml packs the events that the published one gives: %s", (_, text) => {
  const events = edited.parseEvents(text, { events: new PackedEvents() });
  expect(events).toBeInstanceOf(PackedEvents);
  expect(Array.from({ length: events.length }, (_, index) => events.at(index))).toEqual(parseEvents(text, {}));
  expect(events.at(events.length)).toBeUndefined();
});
