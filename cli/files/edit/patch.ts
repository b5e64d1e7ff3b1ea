import { decode, encode } from '../encoding.ts';
import { ParsedFile, parse } from '../parse.ts';
import { changeOf } from './change.ts';
import { TextEditor } from './editor.ts';
import { parsesAs } from './literal.ts';
import { keySplice, withKeyRenamed } from './rename-key.ts';
import { joined, type Patch, type Splice, spliced } from './splice.ts';

/**
 * Returns the file's bytes with the patches applied and all other text unchanged. Returns undefined if the result would
 * not parse to exactly the intended data.
 */
export function patched(file: ParsedFile, patches: readonly Patch[]): Buffer | undefined {
  const splices = splicesFor(file, patches);
  return splices && bytesOf(file, splices);
}

/** Like `patched`, but returns the text edits, sorted and not overlapping. */
export function splicesFor(file: ParsedFile, patches: readonly Patch[]): Splice[] | undefined {
  const change = changeOf(file.source.data, patches);
  const renames = patches.flatMap(({ path, renameTo: name }) => (name === undefined ? [] : { path, name }));
  if (!change && renames.length === 0) return [];
  // Several findings may ask for the same rename.
  const keySplices = new Map(renames.map(({ path, name }) => [JSON.stringify(path), keySplice(file, path, name)]));
  const intended = renames.reduce(
    (data, { path, name }) => withKeyRenamed(data, path, name),
    change ? change.value : file.source.data,
  );
  for (const isTight of [false, true]) {
    const splices = joined([...(change ? new TextEditor(file, isTight).splices(change) : []), ...keySplices.values()]);
    const reread = parse(file.source.uri, decode(bytesOf(file, splices), file.decoded.charset));
    if (reread instanceof ParsedFile && parsesAs(reread.source.data, intended)) return splices;
  }
  return undefined;
}

function bytesOf({ decoded }: ParsedFile, splices: readonly Splice[]): Buffer {
  return encode(spliced(decoded.text, splices), decoded);
}
