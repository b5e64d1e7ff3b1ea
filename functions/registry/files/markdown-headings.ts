import type { Preset } from '../../preset.ts';
import { type Naming, namingOf } from '../names.ts';
import { bare, codeSpanIn, nameIn } from './markdown-text.ts';

/** Matches a name that no one would use as a title: `no_job`, `20404`, `NotFound`, `GONE` or a URL. */
const LOOKS_LIKE_A_NAME = /^(?=\S+$)(?:.*[_/:\d]|.*[a-z][A-Z]|[A-Z]{4,}$|[a-z]+[.-][a-z])/;

/**
 * Tells the headings of codes and reasons from the other headings of a Markdown registry. A heading that only resembles
 * a code counts as one, so that its misspelling is reported and its section is not skipped.
 */
export class PageHeadings {
  private readonly naming: Naming;

  constructor(private readonly preset: Preset) {
    this.naming = namingOf(preset);
  }

  /** An example of a code's heading, for a message. */
  get sample(): string {
    const codes = Object.keys(this.preset.builtInRegistry?.codes ?? {});
    return codes.find((code) => this.naming.statusIn(code) === '404') ?? '`not_found`';
  }

  /** How to write a heading so that it is recognised. */
  get advice(): string {
    const inWords = this.preset.patterns?.reasonInWords;
    return inWords ? `in ${inWords}` : 'between backticks';
  }

  isCode(heading: string, isBelowCode = false): boolean {
    const { prefix } = this.naming;
    if (prefix !== undefined) return new RegExp(`^${prefix}[_ -]?\\d`, 'i').test(nameIn(heading));
    return !(isBelowCode && this.preset.body.reason !== undefined) && looksLikeName(heading);
  }

  isReason(heading: string, isBelowCode: boolean): boolean {
    if (this.naming.prefix === undefined) return isBelowCode && looksLikeName(heading);
    const name = nameIn(heading);
    const isValid = new RegExp(this.preset.patterns?.reason ?? LOOKS_LIKE_A_NAME, 'u').test(name);
    return isBelowCode ? isValid || /^`|^\w+_\w+$/.test(heading) : isValid && name.includes('_');
  }

  /** Returns the codes that a heading has among other words. Only codes with a fixed prefix can be found that way. */
  codesAmong(heading: string): string[] {
    const { prefix } = this.naming;
    return (prefix !== undefined && heading.match(new RegExp(`\\b${prefix}\\d{3}_\\w+`, 'g'))) || [];
  }
}

function looksLikeName(heading: string): boolean {
  return codeSpanIn(heading) !== undefined || LOOKS_LIKE_A_NAME.test(bare(heading));
}
