import type { Links } from 'marked';

/** Undoes escapes and joins wrapped lines. Links and emphasis stay as they are written. */
export function fromMarkdown(markdown: string): string {
  return markdown
    .split('\n')
    .map((line) => line.trim())
    .join(' ')
    .trim()
    .replace(/\\([!-/:-@[-`{-~])|`[^`]+`|&#(\d{1,5});|<br ?\/?>/g, (match, escaped, code) => {
      if (match.startsWith('<')) return '\n';
      return escaped ?? (code === undefined ? match : String.fromCharCode(Number(code)));
    });
}

const SPAN = '`[^`]+`';
const LABEL = String.raw`(?:\\.|${SPAN}|[^[\]\\\x60])`;
/** What to step over, or else `[text][name]`, `[text][]` or `[text]`. */
const REFERENCE = new RegExp(
  String.raw`\\.|${SPAN}|\]\([^()]*\)|https?://\S+|\[((?:${LABEL}|\[${LABEL}*\])*)\](?:\[([^[\]]*)\]|(?!\())`,
  'gs',
);

/** Writes each link by reference as an inline link, since its definition stands elsewhere on the page. */
export function inlineReferences(markdown: string, definitions: Links): string {
  return markdown.replace(REFERENCE, (match, label: string | undefined, name: string | undefined) => {
    const target =
      label === undefined ? undefined : definitions[(name || label).trim().replace(/\s+/g, ' ').toLowerCase()];
    if (!target) return match;
    const href = target.href.replace(/[\s<>`\\]/g, encodeURIComponent);
    const title = target.title ? ` "${target.title.replaceAll('"', '&quot;')}"` : '';
    return `[${label}](${/[()]/.test(href) ? `<${href}>` : href}${title})`;
  });
}
