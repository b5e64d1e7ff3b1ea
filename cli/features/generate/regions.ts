// The fixed part of an output is a valid file of its own language, such as runtime/errors.go. Between the comments
// "region <name>" and "endregion" it has sample code, which stands in for what a generator writes.

const REGION = /^ *(?:\/\/|#) region (\w+)\n([\s\S]*?)^ *(?:\/\/|#) endregion\n/gm;
const LINTER_COMMENT = /^ *\/\/ biome-ignore.*\n/gm;

/**
 * Returns the text of a runtime file, without the comments for our own linter, and with each region replaced by the
 * lines of that name. `true` keeps a region as it is written, and `false` or an empty string leaves it out.
 */
export function fillRegions(runtime: string, regions: Readonly<Record<string, string | boolean>>): string {
  // Git may have checked the file out with CRLF, which must not change the output.
  const text = runtime.replaceAll('\r\n', '\n').replace(LINTER_COMMENT, '');
  return text.replace(REGION, (_, name: string, written: string) => {
    const lines = regions[name];
    if (lines === undefined) throw new Error(`The generator has no text for the region "${name}".`);
    if (lines === true) return written;
    return lines ? `${lines}\n` : '';
  });
}
