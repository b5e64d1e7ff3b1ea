// Bodies that a HAR keeps in files beside it.
import fs from 'node:fs';
import path from 'node:path';
import { absolute, isWithin, realPath } from '../../../files/paths.ts';
import { causeOf } from '../../../files/user-error.ts';
import { LIMITS, overLimit } from './limits.ts';
import { type Attachments, Unreadable } from './recording.ts';

export const NO_ATTACHMENTS: Attachments = () => undefined;

/** Normalises the name of a body's file, and throws if it points outside the HAR's folder. */
export function confined(name: string): string {
  const normal = path.posix.normalize(name.replaceAll('\\', '/'));
  if (/^(?:\/|[a-z]:|\.\.(?:\/|$))|\0/i.test(normal)) throw outside();
  return normal;
}

export function attachmentsBeside(har: string): Attachments {
  const folder = path.dirname(realPath(har));
  return (name) => {
    const wanted = path.join(folder, confined(name));
    if (!fs.existsSync(wanted)) return undefined;
    const file = realPath(wanted);
    if (!isWithin(absolute(folder), file)) throw outside();
    const stats = fs.statSync(file);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw new Unreadable('its "_file" is not a file');
    if (stats.size > LIMITS.body) throw new Unreadable(overLimit("its body's file", LIMITS.body));
    try {
      return fs.readFileSync(file);
    } catch (error) {
      // Node's own message would name the file.
      const { code } = error as NodeJS.ErrnoException;
      throw new Unreadable(`its body's file cannot be read: ${causeOf({ code, message: code })}`);
    }
  };
}

const outside = () => new Unreadable(`its "_file" leads out of the recording's folder or archive`);
