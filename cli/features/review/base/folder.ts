import fs from 'node:fs';
import path from 'node:path';
import { printable } from '../../../../functions/text/wording.ts';
import { checkoutOf, isCheckout } from '../../../files/git.ts';
import { absolute, isWithin, joinPath, realPath, relativeTo, shown } from '../../../files/paths.ts';
import { UserError, unreadableFolder } from '../../../files/user-error.ts';
import { disk } from '../../../files/workspace.ts';
import { ABSENT, type Base, type BaseEntry } from './base.ts';

/** The base for `--base-dir`: a folder that holds an earlier copy of the working folder. */
export class FolderBase implements Base {
  readonly root = realPath('.');
  readonly title: string;
  readonly absenceReason: string;
  private readonly folder: string;

  constructor(name: string) {
    this.folder = realPath(name);
    const option = `--base-dir ${printable(name) || '""'}`;
    if (!fs.existsSync(name) || !fs.statSync(name).isDirectory())
      throw new UserError(`${option} is not a folder. Name an earlier copy of the working folder.`);
    if (this.folder === this.root)
      throw new UserError(
        `${option} is the working folder, so each file would be compared with itself. Name an earlier copy.`,
      );
    const below = counterpartIn(this.folder, this.root);
    if (below)
      throw new UserError(
        `${option} is a copy of a folder above this one, but must be a copy of the working folder. Use --base-dir ${printable(joinPath(name, below))}`,
      );
    this.title = `the folder ${shown(this.folder)}`;
    this.absenceReason = `${option} does not have it. That folder mirrors the working folder, so put the earlier version at the same path below it.`;
  }

  /** Either folder may be inside the other, so a file belongs to the deeper of the two that contains it. */
  owns(file: string): boolean {
    return this.sideOf(realPath(file)) === this.folder;
  }

  locate(file: string): BaseEntry {
    const name = this.fromRoot(file);
    const real = realPath(file);
    // The copy may lack a link that the working folder has, such as a workspace package's link in node_modules. So we
    // also look for the link's target in the copy.
    const counterpart = [name, real]
      .map((candidate) => absolute(path.resolve(this.folder, relativeTo(this.root, candidate))))
      .find((candidate) => fs.existsSync(candidate));
    if (!counterpart) return isWithin(this.root, name) ? ABSENT : this.shared(real);
    const earlier = realPath(counterpart);
    if (earlier === real || this.sideOf(earlier) === this.root) return this.shared(earlier);
    const inWorkingTree = absolute(path.resolve(this.root, relativeTo(this.folder, earlier)));
    if (!fs.statSync(earlier).isDirectory()) return { kind: 'file', real: inWorkingTree, read: () => disk(earlier) };
    try {
      return { kind: 'folder', real: earlier, names: fs.readdirSync(earlier) };
    } catch (error) {
      throw unreadableFolder(counterpart, error);
    }
  }

  private shared(real: string): BaseEntry {
    const reason = `${shown(this.folder)} has no copy of its own. Put one there, and run review in a folder that holds every file.`;
    return { kind: 'unknown', real, reason };
  }

  private sideOf(real: string): string | undefined {
    return [this.folder, this.root]
      .sort((left, right) => right.length - left.length)
      .find((side) => isWithin(side, real));
  }

  /**
   * Resolves the symbolic links that lead to the working folder. Links inside it are kept, because the copy has them
   * too.
   */
  private fromRoot(file: string): string {
    if (isWithin(this.root, file) || file === path.dirname(file)) return file;
    const name = joinPath(this.fromRoot(path.dirname(file)), path.basename(file));
    return isWithin(this.root, name) || !isWithin(this.root, realPath(name)) ? name : realPath(name);
  }
}

/**
 * Detects a `--base-dir` that is a copy of the whole repository while the command runs in a subfolder. Returns that
 * subfolder, such as `services/ledger`, so that the error can suggest it.
 */
function counterpartIn(folder: string, working: string): string | undefined {
  const below = relativeTo(checkoutOf(working) ?? working, working);
  return below !== '.' && isCheckout(folder) && fs.existsSync(path.join(folder, below)) ? below : undefined;
}
