import { createHash } from 'node:crypto';

const hash = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Returns the head of a page that may use only this script and style, and make no request. `title` must be escaped. */
export function selfContainedHead(title: string, script: string, style: string): string {
  return `<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src ${hash(script)}; style-src ${hash(style)}">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${style}</style>
</head>`;
}
