import { lexer, type Token, type Tokens } from 'marked';
import { bare, fromMarkdown, inlineReferences } from '../../../../functions/registry/files/markdown-text.ts';
import { type GridRow, type Skipped, type Table, tableOfGrid } from './grid.ts';

interface Grid {
  readonly title: string | undefined;
  readonly header: string[];
  rows: GridRow[];
}

/** Reads every table of a page whose lines end in LF. Cells keep their code spans, links and emphasis. */
export function readMarkdownTables(file: string, text: string): Table[] {
  const page = lexer(text);
  const grids: Grid[] = [];
  const unread: Skipped[] = [];
  /** The table that more rows may follow. */
  let open: Grid | undefined;
  let title: string | undefined;

  const cellsOf = (row: string) => splitRow(row).map((cell) => fromMarkdown(inlineReferences(cell, page.links)));
  const rowsOf = (lines: readonly string[], first: number): GridRow[] =>
    lines.map((row, index) => ({ line: first + index, cells: cellsOf(row) }));

  const readBlock = ({ type, raw }: Token, line: number): void => {
    const lines = raw.trimEnd().split('\n');
    if (type === 'table') {
      open = { title, header: cellsOf(lines[0] ?? '').map(label), rows: rowsOf(lines.slice(2), line + 2) };
      grids.push(open);
    } else if (type === 'paragraph' && lines.some((row) => /^\s*\|.*\|/.test(row))) {
      // An empty line or a comment ends a table in Markdown, but the rows after it were meant to be part of it.
      if (open && raw.trimStart().startsWith('|')) open.rows = open.rows.concat(rowsOf(lines, line));
      else unread.push({ line, why: 'these rows are not under a header and a line such as |---|---|' });
    } else if (type === 'html' && /<table\b/i.test(raw.replace(/<!--.*?-->/gs, '')))
      unread.push({ line, why: 'an HTML table is not read; paste it into a spreadsheet, and save that as CSV' });
    else if (type !== 'space' && type !== 'html') open = undefined;
  };

  /** `source` is the text that the tokens came from. Inside a list or a quote, it has the page's lines without their prefix. */
  const walk = (tokens: readonly Token[], source: string, firstLine: number): void => {
    let offset = 0;
    let line = firstLine;
    for (const token of tokens) {
      const start = Math.max(offset, source.indexOf(token.raw, offset));
      line += source.slice(offset, start).split('\n').length - 1;
      readBlock(token, line);
      if (token.type === 'heading') title = label(token.text);
      else if (token.type === 'list') walk((token as Tokens.List).items, token.raw, line);
      else if (token.type === 'list_item' || token.type === 'blockquote') walk(token.tokens ?? [], token.text, line);
      offset = start + token.raw.length;
      line += source.slice(start, offset).split('\n').length - 1;
    }
  };
  walk(page, text, 1);
  const [first = { file, columns: [], rows: [], skipped: [] }, ...others] = grids.map(
    (grid): Table => ({ ...tableOfGrid(file, grid.header, grid.rows), title: grid.title }),
  );
  return [{ ...first, skipped: [...first.skipped, ...unread] }, ...others];
}

/** We split rows ourselves, because marked silently drops the cells that the header has no column for. */
function splitRow(row: string): string[] {
  return row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.replaceAll('\\|', '|'));
}

/** Returns the plain text of a heading or a header cell. */
function label(markdown: string): string {
  return bare(markdown.replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1').replace(/<[^<>]*>|&nbsp;/g, ' ')).replace(
    /^(_+)(.*[^_])\1$/,
    '$2',
  );
}
