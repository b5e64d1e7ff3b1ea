import { Lines } from '../../functions/document/lines.ts';
import { isRemote } from '../../functions/document/uri.ts';
import { isRule } from '../../functions/rule-id.ts';
import { leaksIn } from '../../functions/text/leaks.ts';
import { printable } from '../../functions/text/wording.ts';
import type { Finding } from '../engine/finding.ts';
import { type Charset, decode } from '../files/encoding.ts';
import { readNamed, type Workspace } from '../files/workspace.ts';

export interface FrameLine {
  /** The line number, counted from 1. */
  readonly number: number;
  readonly text: string;
  /** On the finding's line, the columns of `text` to underline. */
  readonly mark?: readonly [from: number, to: number];
}

const WIDTH = 110;
const WITHHELD = '(not shown: this line may hold sensitive text)';

/**
 * Builds code frames: the few source lines shown with a finding. Findings are sorted by file, so only one file's text
 * is kept at a time.
 */
export class Frames {
  private file = '';
  private lines = new Lines('');

  constructor(
    private readonly workspace: Workspace,
    private readonly charset: Charset | undefined,
  ) {}

  /**
   * Returns a finding's frame. It is empty for a parser error or a leak, because either could put a secret in a CI log.
   */
  of({ code, source, range: { start, end } }: Finding): FrameLine[] {
    if (code === 'parser' || code === 'stale-ruleset' || isRule(code, 'guardia-error-no-leak') || isRemote(source))
      return [];
    if (source !== this.file) this.lines = new Lines(decode(readNamed(this.workspace, source), this.charset).text);
    this.file = source;
    const { lines } = this;
    // Minified JSON is one long line: show the stretch around the finding.
    const shift = start.character > WIDTH - 30 ? start.character - 20 : 0;
    const frame: FrameLine[] = [];
    for (let line = Math.max(0, start.line - 1); line <= start.line + 1 && line < lines.count; line++) {
      const from = Math.min(lines.start(line) + shift, lines.end(line));
      const to = Math.min(from + WIDTH, lines.end(line));
      const cut = (until: number) =>
        `${shift > 0 ? '…' : ''}${printable(lines.text.slice(from, until).replaceAll('\t', '  '))}`;
      const around = lines.text.slice(Math.max(lines.start(line), from - 200), Math.min(lines.end(line), to + 200));
      const number = line + 1;
      if (leaksIn(around).length > 0) frame.push({ number, text: WITHHELD });
      else if (line === start.line) {
        const width = (character: number) => cut(Math.min(to, lines.start(line) + character)).length;
        const first = width(start.character);
        const last = end.line === line ? width(end.character) : cut(to).length;
        frame.push({
          number,
          text: cut(to) + (to < lines.end(line) ? '…' : ''),
          mark: [first, Math.max(last, first + 1)],
        });
      } else if (from < to) frame.push({ number, text: cut(to) + (to < lines.end(line) ? '…' : '') });
    }
    return frame;
  }
}
