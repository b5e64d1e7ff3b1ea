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
/**
 * Matches a reference link: `[text][name]`, `[text][]` or `[text]`. The earlier alternatives skip escapes, code spans
 * and URLs.
 */
const REFERENCE = new RegExp(
  String.raw`\\.|${SPAN}|\]\([^()]*\)|https?://\S+|\[((?:${LABEL}|\[${LABEL}*\])*)\](?:\[([^[\]]*)\]|(?!\())`,
  'gs',
);

/** Rewrites reference links as inline links, so that the text works without the definitions elsewhere on its page. */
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

/** Removes the markup and any `{#anchor}` from a label or a name. */
export function bare(text: string): string {
  return text
    .replace(/\{#[\w-]+\}$/, '')
    .replace(/[`*\\]/g, '')
    .trim();
}

/** Returns the code or reason that a heading or a cell names. A code span is taken exactly as it is. */
export function nameIn(text: string): string {
  return codeSpanIn(text) ?? bare(text);
}

/** Returns the content of a text that is one code span. */
export function codeSpanIn(text: string): string | undefined {
  const [, fence = '', content] = /^(`+)(?!`)(.*[^`])\1$/.exec(text.trim()) ?? [];
  return content?.includes(fence) ? undefined : content?.trim();
}
