import { fileURLToPath } from 'node:url';
import { absolute } from '../../files/paths.ts';

/** Undefined for what names no file of this machine, such as `untitled:` and `git:`. */
export function fileOf(uri: string): string | undefined {
  try {
    // Some editors leave a percent sign of the name as it is.
    const file = absolute(fileURLToPath(uri.replace(/%(?![\da-f]{2})/gi, '%25')));
    // VS Code writes a drive in lower case, and Node in upper case.
    return file.includes('\0') ? undefined : file.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  } catch {
    return undefined;
  }
}
