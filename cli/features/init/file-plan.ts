import fs from 'node:fs';
import path from 'node:path';
import { decode } from '../../files/encoding.ts';
import { tellSupervisor } from '../../files/heap.ts';
import { removeCreated, saveAll } from '../../files/save.ts';
import { disk, readNamed } from '../../files/workspace.ts';

/** What `init` is to write, and what it leaves to a person. */
export class FilePlan {
  /** Every file of the set-up, whether it is there or not. */
  readonly files: string[] = [];
  readonly newFiles = new Map<string, string | Buffer>();
  readonly advice: string[] = [];
  private readonly absent = new Set<string>();

  /** Counts a file among those of the set-up, and never writes it. */
  keep(file: string): void {
    if (!this.files.includes(file)) this.files.push(file);
  }

  /** Plans a file unless it is there. True if it is to be written. */
  add(file: string, content: string | Buffer): boolean {
    this.keep(file);
    if (!pathExists(file)) this.newFiles.set(file, content);
    return this.newFiles.has(file);
  }

  /** Writes the files, and then does the rest. If either fails, no new file or folder is left. */
  async write<T>(rest: () => Promise<T>): Promise<T> {
    for (const file of this.newFiles.keys())
      for (let at = file; !pathExists(at) && at !== path.dirname(at); at = path.dirname(at)) this.absent.add(at);
    for (const file of this.absent) tellSupervisor(['creates', file]);
    try {
      saveAll(this.newFiles);
      return await rest();
    } catch (error) {
      removeCreated(this.absent);
      throw error;
    }
  }
}

/** A link that leads nowhere is there too, and is not to be replaced. */
export function pathExists(file: string): boolean {
  try {
    fs.lstatSync(file);
    return true;
  } catch {
    return false;
  }
}

export function textOf(file: string): string {
  return decode(readNamed(disk, file)).text.replaceAll('\r\n', '\n');
}
