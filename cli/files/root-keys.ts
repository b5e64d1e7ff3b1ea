const KEY_LINE = /^([ \t]{0,80})["']?([^ \t\r\n"'#:{[-][^\r\n"':]{0,200})["']?[ \t]{0,80}:[ \t]*(.{0,20})/gm;
const TOKEN = /[{}[\]]|("[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[\w$-]+)(\s{0,80}:\s{0,80})?/g;
/** An opening brace, perhaps after comments or a Markdown fence. Two braces open a template. */
const OPENS_WITH_BRACE = /^(?:[ \t]*(?:(?:\/\/|#|```).*)?\r?\n){0,50}\s*\{(?![{%#])/;

/**
 * Guesses the top-level keys of a text that does not parse, each with the start of its value. This lets us recognise a
 * broken contract by its `openapi` key.
 */
export function rootKeysOf(text: string): Map<string, string> {
  return new Map([...byIndent(text), ...(OPENS_WITH_BRACE.test(text) ? byBrackets(text) : [])]);
}

/** The keys with no indent, and those in line with the first key. */
function* byIndent(text: string): Iterable<[string, string]> {
  let first: string | undefined;
  for (const [, indent, key = '', value = ''] of text.matchAll(KEY_LINE)) {
    first ??= indent;
    if (indent === '' || indent === first) yield [key.trimEnd(), value.replace(/^#.*/, '')];
  }
}

/** Finds the keys at bracket depth 1. If the brackets are unbalanced, depth is unreliable, so it returns every key. */
function byBrackets(text: string): Map<string, string> {
  const [top, all] = [new Map<string, string>(), new Map<string, string>()];
  let depth = 0;
  for (const { 0: token, 1: name, 2: colon, index } of text.matchAll(TOKEN)) {
    if (name === undefined) depth += '{['.includes(token) ? 1 : -1;
    else if (colon) {
      const [key, end] = [name.replaceAll('"', ''), index + token.length];
      if (depth === 1) top.set(key, text.slice(end, end + 20));
      if (!all.has(key)) all.set(key, text.slice(end, end + 20));
    }
  }
  return depth === 0 ? top : new Map([...all, ...top]);
}
