const ENTITIES: Readonly<Record<string, string>> = { nbsp: ' ', lt: '<', gt: '>', quot: '"', apos: "'", amp: '&' };
const CODE = /<(style|script(?![^<>]{0,200}json))\b[\s\S]*?(?:<\/\1\s*>|$)/gi;
const TAG = /<\/?([a-z][\w:-]{0,40})(?:[\s/][^<>]*)?>/gi;
const INLINE = /^(?:a|b|cite|code|em|font|i|span|strong)$/i;

/**
 * Converts an HTML or XML body to plain text for leak detection. An error page writes a stack trace with `<br>` and
 * `&nbsp;`, which would defeat the patterns. Scripts and styles are dropped.
 */
export function readable(text: string): string {
  if (!/^\s*</.test(text)) return text;
  return text
    .replace(CODE, '\n')
    .replace(
      TAG,
      (tag, name) =>
        `${/(?<=href=["'])https?:[^"']*/i.exec(tag)?.[0].concat(' ') ?? ''}${INLINE.test(name) ? '' : '\n'}`,
    )
    .replace(/&(?:#(\d{1,4})|#x([\da-f]{1,4})|(nbsp|lt|gt|quot|apos|amp));/gi, (_, decimal, hex, name) =>
      name
        ? (ENTITIES[name.toLowerCase()] as string)
        : String.fromCharCode(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
    );
}
