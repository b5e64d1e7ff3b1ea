import { fileURLToPath } from 'node:url';
import { absolute } from '../../files/paths.ts';

/** Converts a URI to a path. Returns undefined if it is not a local file, as with `untitled:` and `git:`. */
export function fileOf(uri: string): string | undefined {
  try {
    // Some editors do not encode a percent sign in a file's name.
    const file = absolute(fileURLToPath(uri.replace(/%(?![\da-f]{2})/gi, '%25')));
    return file.includes('\0') ? undefined : file;
  } catch {
    return undefined;
  }
}
