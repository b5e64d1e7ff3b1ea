import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { readTables } from '../../../../cli/features/registry/import/table.ts';

const folder = mkdtempSync(join(tmpdir(), 'tables-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(name, content) {
  writeFileSync(join(folder, name), content);
  return readTables(join(folder, name));
}
const cellsOf = (name, content) => read(name, content).flatMap(({ rows }) => rows.map(({ cells }) => cells));
const linesOf = (rows) => rows.map(({ line }) => line);

describe('CSV and TSV', () => {
  const csv = 'Code,Status,Message\n0042,409,"Locked, café"\n0043,404,It’s gone\n';
  const expected = [
    { Code: '0042', Status: '409', Message: 'Locked, café' },
    { Code: '0043', Status: '404', Message: 'It’s gone' },
  ];
  const separatedBy = (separator) => csv.replace(/,(?! )/g, separator);

  it.each([
    ['commas', csv],
    ['semicolons', separatedBy(';').replaceAll('"', '')],
    ['tabs', separatedBy('\t')],
    ['spaces around the commas', separatedBy(' , ')],
    ['a declared separator', `sep=;\n${separatedBy(';')}`],
    ['a byte-order mark and CRLF', `\ufeff${csv.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${separatedBy('\t')}`, 'utf16le')],
    ['Windows-1252', Buffer.from(csv.replace('’', '\x92'), 'latin1')],
    ['a title', `Our errors,,\nExported by,Finance\n\n${csv}`],
    ['empty rows and columns', csv.replace(/^(.+)$/gm, ',$1,\n,,,,\n')],
    ['a repeated header', csv.replace('0043', 'Code,Status,Message\n0043')],
    ['a row of totals', `${csv}Total,813,\n`],
    ['zeros kept by a formula', csv.replace('0042', '="0042"')],
  ])('reads %s', (_, content) => expect(cellsOf('list.csv', content)).toEqual(expected));

  it('keeps an empty cell between tabs, and a bare quote', () => {
    expect(cellsOf('list.tsv', 'code\tstatus\tmessage\na\t\t"id" is missing\n\t400\tB\n')).toEqual([
      { code: 'a', status: '', message: '"id" is missing' },
      { code: '', status: '400', message: 'B' },
    ]);
  });

  it('gives the line of each row, and of each that it skips', () => {
    const [table] = read('list.csv', 'Errors\n\ncode,message\na,"One\r\ntwo"\n\nb,Late, again\nc,C\n');
    expect(table.title).toBe('Errors');
    expect(table.rows[0].cells.message).toBe('One\ntwo');
    expect(linesOf(table.rows)).toEqual([4, 8]);
    expect(linesOf(table.skipped)).toEqual([1, 7]);
    expect(table.skipped[1].why).toContain('3 cells');
  });

  it('names repeated and missing headers', () => {
    expect(read('list.csv', 'code,code,\na,b,c\n')[0].columns).toEqual(['code', 'code 2', 'column 3']);
    expect(cellsOf('list.csv', 'a,404\nb,409\n')[0]).toEqual({ 'column 1': 'a', 'column 2': '404' });
  });

  it.each(['code,message\na,"Open\nb,B\n', 'code,message\na,"Open\nb,"B"\nc,C\n'])(
    'refuses an unclosed quote',
    (text) => expect(() => read('list.csv', text)).toThrow(/list\.csv:2.*not closed/),
  );

  it('reads back any quoted cells', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a0,;\t|"\n é') }).map((text) => `x${text}x`);
    const rows = fc.array(fc.tuple(cell, cell), { minLength: 1 });
    const property = fc.property(rows, fc.constantFrom(...',;\t'), (written, separator) => {
      const lines = [['code', 'message'], ...written].map((row) =>
        row.map((text) => `"${text.replaceAll('"', '""')}"`).join(separator),
      );
      expect(cellsOf('list.csv', lines.join('\n')).map(Object.values)).toEqual(written);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

describe('Markdown', () => {
  it('reads each table with its heading, but none in a code block', () => {
    const page = [
      ...['## [Orders](#orders)', '', '| **Code** | Message |', '|---|---|', '| `a` | One \\| two<br>three |'],
      ...['| b | x | y |', '', '```', '| Code |', '|---|', '| no |', '```', '## Cards', '- Declined:', ''],
      ...['  Code | Message', '  --- | ---', '  [c] | C', '', '> | Code |', '> |---|', '> | d |', '', '[c]: /c'],
    ];
    const tables = read('errors.md', page.join('\r\n'));
    expect(tables.map(({ title, rows }) => [title, rows])).toEqual([
      ['Orders', [{ line: 5, cells: { Code: '`a`', Message: 'One | two\nthree' } }]],
      ['Cards', [{ line: 18, cells: { Code: '[c](/c)', Message: 'C' } }]],
      ['Cards', [{ line: 22, cells: { Code: 'd' } }]],
    ]);
    expect(linesOf(tables[0].skipped)).toEqual([6]);
  });
});

describe('a page with irregular tables', () => {
  it('continues a table after an empty line, and reports the tables that it cannot read', () => {
    const page = '|code|\n|-|\n|a|\n\n<!-- new -->\n|b|\n\nText\n\n|c|d|\n\n<table><tr><td>e</td></tr></table>\n';
    const [{ rows, skipped }] = read('errors.md', page);
    expect(linesOf(rows)).toEqual([3, 6]);
    expect(linesOf(skipped)).toEqual([10, 12]);
  });

  it.each([
    ['404 Not Found', '404'],
    ['HTTP 409', '409'],
    ['400-499 Client errors', undefined],
    ['400 errors', undefined],
  ])('takes the status from the heading %s only if it names one', (heading, status) =>
    expect(cellsOf('errors.md', `## ${heading}\n|code|\n|-|\n|a|`)[0].status).toBe(status),
  );
});

describe('YAML and JSON', () => {
  it('takes the status from the key of a group', () => {
    expect(cellsOf('errors.yaml', '404: {a: A}\n409: {b: B}').map(({ status }) => status)).toEqual(['404', '409']);
  });

  it.each([
    ['a list', '- {code: 0042, since: 1.10}', [{ code: '0042', since: '1.10' }]],
    [
      'a map by number',
      '20: {name: B}\n010: {name: A}',
      [
        { key: '20', name: 'B' },
        { key: '010', name: 'A' },
      ],
    ],
    ['a map of messages', 'a: A', [{ key: 'a', value: 'A' }]],
    ['a map of pairs', 'a: [404, A]', [{ key: 'a', 'value 1': '404', 'value 2': 'A' }]],
    ['a list of lists', '[[code, status], [a, 404]]', [{ code: 'a', status: '404' }]],
    [
      'aliases',
      '- &a {code: a, n: &n 007}\n- {<<: *a, code: b}',
      [
        { code: 'a', n: '007' },
        { code: 'b', n: '007' },
      ],
    ],
    [
      'groups',
      'errors: {orders: {a: A}, cards: {b: B}}',
      [
        { key: 'a', value: 'A', group: 'orders' },
        { key: 'b', value: 'B', group: 'cards' },
      ],
    ],
    [
      'a group with values of its own',
      '- {name: Orders, status: 404, errors: [{code: a}]}',
      [{ code: 'a', 'group name': 'Orders', status: '404' }],
    ],
    [
      'the details of an error',
      '- {code: a, message: {en: A}, params: [{name: id}]}',
      [{ code: 'a', 'message.en': 'A', params: '[{"name":"id"}]' }],
    ],
  ])('reads %s', (_, text, expected) => expect(cellsOf('errors.yaml', text)).toEqual(expected));

  it.each([
    ['errors.yaml', '1: {name: A}\n1: {name: B}'],
    ['errors.json', '{"1": {"name": "A"},\n"1": {"name": "B"}}'],
  ])('keeps the last value of a repeated key in %s, and reports the other', (name, text) => {
    const [{ rows, skipped }] = read(name, text);
    expect(rows).toEqual([{ line: 2, cells: { key: '1', name: 'B' } }]);
    expect(skipped).toEqual([{ line: 1, why: 'the key "1" appears again on line 2, which replaces it' }]);
  });

  it('keeps lists of different things apart, and reports what is outside them', () => {
    const data = { version: 2, errors: [{ code: 'a', status: 404 }], teams: [{ name: 'Orders' }] };
    const tables = read('errors.json', JSON.stringify(data, null, 2));
    expect(tables.map(({ title, rows }) => [title, linesOf(rows)])).toEqual([
      ['errors', [4]],
      ['teams', [10]],
    ]);
    expect(linesOf(tables[0].skipped)).toEqual([2]);
  });
});

describe('any file', () => {
  it.each(['code,status\na,404', '|code|status|\n|-|-|\n|a|404|', '# Errors\n- code: a\n  status: 404'])(
    'is recognised by its content if its name does not tell',
    (text) => expect(cellsOf('errors.txt', text)).toEqual([{ code: 'a', status: '404' }]),
  );

  it.each([
    ['list.xlsx', Buffer.from('504b03041400', 'hex'), /list\.xlsx.*Save the sheet as "CSV UTF-8"/],
    ['list.csv', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /workbook/],
    ['list.csv', 'abc\0\0\0', /not text/],
    ['list.csv', 'a,b\n'.repeat(1_400_000), /limit of 5 MB/],
    ['list.csv', 'code,status\n', /nothing to import/],
    ['list.md', '# Errors\n', /Expected a Markdown table/],
    ['list.yaml', '', /nothing to import/],
    ['list.json', '[{"code": ', /list\.json:1/],
  ])('is refused with its cause: %s, case %#', (name, content, message) =>
    expect(() => read(name, content)).toThrow(message),
  );
});
