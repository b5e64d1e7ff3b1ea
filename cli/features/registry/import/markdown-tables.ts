import { lexer, type Token, type Tokens } from 'marked';
import { bare, fromMarkdown, inlineReferences } from '../../../../functions/registry/files/markdown-text.ts';
import { type GridRow, type Table, tableOfGrid } from './grid.ts';

/** Reads every table of a page whose lines end in LF. Cells keep their code spans, links and emphasis. */
export function readMarkdownTables(file: string, text: string): Table[] {
  const page = lexer(text);
  const tables: Table[] = [];
  let title: string | undefined;

  const cellsOf = (row: string) => splitRow(row).map((cell) => fromMarkdown(inlineReferences(cell, page.links)));
  const readTable = ({ raw }: Token, line: number): Table => {
    const [header = '', , ...body] = raw.trimEnd().split('\n');
    const rows: GridRow[] = body.map((row, index) => ({ line: line + 2 + index, cells: cellsOf(row) }));
    return { ...tableOfGrid(file, cellsOf(header).map(label), rows), title };
  };

  /** `source` is the text that the tokens came from. Inside a list or a quote, it has the page's lines without their prefix. */
  const walk = (tokens: readonly Token[], source: string, firstLine: number): void => {
    let offset = 0;
    let line = firstLine;
    for (const token of tokens) {
      const start = Math.max(offset, source.indexOf(token.raw, offset));
      line += source.slice(offset, start).split('\n').length - 1;
      if (token.type === 'heading') title = label(token.text);
      else if (token.type === 'table') tables.push(readTable(token, line));
      else if (token.type === 'list') walk((token as Tokens.List).items, token.raw, line);
      else if (token.type === 'list_item' || token.type === 'blockquote') walk(token.tokens ?? [], token.text, line);
      offset = start + token.raw.length;
      line += source.slice(start, offset).split('\n').length - 1;
    }
  };
  walk(page, text, 1);
  return tables;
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
