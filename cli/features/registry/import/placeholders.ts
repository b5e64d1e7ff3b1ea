// Turns the placeholders of other languages' format strings into a message's parameters.

const NAME = String.raw`[\p{L}_][\p{L}\d_.-]*`;
const MODIFIERS = String.raw`[+#-]?(?:\d*\.\d+|\d+(?=[ds]))?l{0,2}`;
const VERB = '[sdiufgvqwxrtT]';
const PLACEHOLDER = new RegExp(
  [
    '%%',
    // printf: %s, %.2f, %1$s, Go's %[1]s, Python's %(name)s and Ruby's %<name>s. "5%s" and "%size" are plain text.
    String.raw`(?<!\d)%(?:(?<position>\d+)\$|\[(?<goPosition>\d+)\]|[(<](?<key>${NAME})[)>])?${MODIFIERS}(?<verb>${VERB})(?!\p{L})`,
    // Templates: {{name}} and Go's {{.Name}}.
    String.raw`\{\{ ?\.?(?<template>${NAME}) ?\}\}`,
    // Braces: {}, {0}, {name}, {0,number}, {name:.2f}, ${name}, #{name} and %{name}.
    String.raw`(?<sigil>[$#%])?\{(?:(?<index>\d+)|(?<name>${NAME}))?(?<format>, ?(?:number|date|time)[^{}]*|![rs]|:[\d.,]*[dfs])?\}`,
  ].join('|'),
  'gu',
);
const TYPES: Readonly<Record<string, string>> = { d: 'integer', i: 'integer', u: 'integer', f: 'number', g: 'number' };

/** Returns the message with each placeholder as `{name}`. One without a name is called `value1`, `value2` and so on. */
export function withParameters(text: string): { message: string; params?: Record<string, string> } {
  const matches = [...text.matchAll(PLACEHOLDER)];
  const isPrintf = matches.some(({ groups }) => groups?.verb);
  const params = new Map<string, string>();
  let unnumbered = 0;
  const message = text.replace(PLACEHOLDER, (written, ...rest) => {
    if (written === '%%') return isPrintf ? '%' : written;
    const groups: Record<string, string | undefined> = rest.at(-1);
    const { position = groups.goPosition, index, verb, format = '', sigil = '' } = groups;
    const named = groups.key ?? groups.template ?? groups.name;
    // In a printf format, empty braces are text.
    if (named === '__proto__' || (isPrintf && written === '{}')) return written;
    const name = named ?? `value${position ?? (index === undefined ? ++unnumbered : Number(index) + 1)}`;
    const type = format.includes('number') ? 'number' : TYPES[verb ?? format.slice(-1)];
    if (!params.has(name)) params.set(name, type ?? 'string');
    // In "costs ${0}" and "order #{id}", the sign is a part of the sentence.
    return `${named && sigil !== '#' ? '' : sigil}{${name}}`;
  });
  return params.size > 0 ? { message, params: Object.fromEntries(params) } : { message };
}
