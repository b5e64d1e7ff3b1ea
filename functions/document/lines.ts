/** A position in a text. Lines and characters count from 0, as in Spectral. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Converts between offsets and line positions in one text. */
export class Lines {
  private readonly starts = [0];

  constructor(readonly text: string) {
    if (text.includes('\r') && /\r(?!\n)/.test(text))
      for (const { index } of text.matchAll(/\n|\r(?!\n)/g)) this.starts.push(index + 1);
    else for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  get count(): number {
    return this.starts.length;
  }

  position(offset: number): Position {
    let line = 0;
    for (let last = this.starts.length - 1; line < last; ) {
      const middle = (line + last + 1) >> 1;
      if (this.start(middle) <= offset) line = middle;
      else last = middle - 1;
    }
    return { line, character: offset - this.start(line) };
  }

  range(start: number, end: number): Range {
    return { start: this.position(start), end: this.position(end) };
  }

  start(line: number): number {
    return this.starts[line] ?? this.text.length;
  }

  /** Where a line ends, before its line break. */
  end(line: number): number {
    let end = this.start(line + 1);
    while (end > this.start(line) && (this.text[end - 1] === '\n' || this.text[end - 1] === '\r')) end--;
    return end;
  }
}
