import fs from 'node:fs';
import path from 'node:path';
import { textWithLf } from '../../files/encoding.ts';
import { tellSupervisor } from '../../files/heap.ts';
import { disk, readNamed } from '../../files/workspace.ts';
import { FileChanged, recover, remove, save } from '../../files/write/save.ts';

/** The files that `init` will write, and advice on what the user must do by hand. */
export class FilePlan {
  /** Every file of the setup, both existing and new. */
  readonly files: string[] = [];
  /** A file without content is written later, by the `rest` of `write`. */
  readonly newFiles = new Map<string, string | Buffer | undefined>();
  readonly advice: string[] = [];
  private readonly absent = new Set<string>();

  /** Lists a file as part of the setup without writing it. */
  keep(file: string): void {
    if (!this.files.includes(file)) this.files.push(file);
  }

  /** Plans to write a file unless it exists, and returns whether it will be written. */
  add(file: string, content?: string | Buffer): boolean {
    this.keep(file);
    if (!pathExists(file)) this.newFiles.set(file, content);
    return this.newFiles.has(file);
  }

  /** Writes the files and then calls `rest`. If either fails, every new file and folder is removed. */
  async write<T>(rest: () => Promise<T>): Promise<T> {
    await recover(this.files);
    for (const file of this.newFiles.keys())
      for (let at = file; !pathExists(at) && at !== path.dirname(at); at = path.dirname(at)) this.absent.add(at);
    for (const file of this.absent) tellSupervisor(['creates', file]);
    try {
      await save(
        [...this.newFiles].flatMap(([file, content]) => (content === undefined ? [] : { file, content, before: null })),
      );
      return await rest();
    } catch (error) {
      // If another run has written the files meanwhile, they are not ours to remove.
      if (!(error instanceof FileChanged)) remove(this.absent);
      throw error;
    }
  }
}

/** Whether anything is at this path. A broken symbolic link counts, so that it is never replaced. */
export function pathExists(file: string): boolean {
  try {
    fs.lstatSync(file);
    return true;
  } catch {
    return false;
  }
}

export function textOf(file: string): string {
  return textWithLf(readNamed(disk, file));
}
