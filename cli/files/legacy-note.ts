import { note } from '../output/terminal.ts';
import { decode } from './encoding.ts';
import { shown } from './paths.ts';
import { disk, readNamed } from './workspace.ts';

/** Windows-1252 is a guess, so a person must hear of it. */
export function noteLegacyEncoding(file: string): void {
  note(`${shown(file)} is not valid UTF-8, so it was read as Windows-1252. Save it as UTF-8.`);
}

export function isLegacyEncoded(file: string): boolean {
  return decode(readNamed(disk, file)).charset === 'windows-1252';
}
