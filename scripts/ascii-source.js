/**
 * Escapes the characters beyond ASCII that esbuild leaves in regular expressions. With even one of them, V8 stores the
 * whole source with two bytes for each character, and decoding it takes several times as long.
 */
export function asciiSource(code) {
  // `String.raw` would keep an escape as six characters.
  const raw = /String\.raw`[^`]*?[\u0080-\uffff]/.exec(code);
  if (raw) throw new Error(`Use only ASCII in String.raw: ${raw[0]}`);
  return code.replace(/\\\\|\\?([\u0080-\uffff])/g, (match, char) =>
    char ? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}` : match,
  );
}
