import fs from 'node:fs';
import path from 'node:path';
import { isCheckout } from '../../../files/git.ts';
import { joinPath, shown } from '../../../files/paths.ts';
import { Unavailable } from './base.ts';
import { Commit } from './commit.ts';
import { gitErrorOf, Repository } from './repository.ts';

/** Opens commit `id` of the submodule at the path `name` in `parent`. Throws `Unavailable` if this clone lacks it. */
export function openSubmodule(parent: Commit, name: string, id: string): Commit {
  const root = joinPath(parent.repository.root, name);
  const checkedOut = isCheckout(root) ? new Repository(root) : undefined;
  const has = (repository: Repository) => repository.run(['cat-file', '-e', `${id}^{commit}`]).status === 0;
  const holder = checkedOut && has(checkedOut) ? checkedOut : keptRepositories(parent, name, root).find(has);
  if (holder) return new Commit(holder, id);

  const submodule = `the submodule ${shown(root)}`;
  if (!checkedOut) {
    throw new Unavailable(
      fs.existsSync(root) && fs.readdirSync(root).length === 0
        ? `${submodule} is not initialised. Run "git submodule update --init --recursive".`
        : `${submodule} of the base is not in this clone. Check the base out with its submodules, and use --base-dir.`,
    );
  }
  const probe = checkedOut.run(['rev-parse', '--git-dir']);
  throw new Unavailable(
    probe.status === 0
      ? `${submodule} lacks the base's commit. Run "${checkedOut.command(`fetch origin ${id}`)}".`
      : `git will not open ${submodule}. It says: ${gitErrorOf(probe)}`,
  );
}

/**
 * Finds the submodule's repository under `.git/modules`, where git keeps it even after the submodule has been moved,
 * removed or deinitialised.
 */
function keptRepositories({ repository, id }: Commit, name: string, root: string): Repository[] {
  const paths =
    repository.output('config', '-z', '--blob', `${id}:.gitmodules`, '--get-regexp', '^submodule\\..*\\.path$') ?? '';
  const [, key] = [...paths.matchAll(/submodule\.(.*?)\.path\n(.*?)\0/g)].find(([, , value]) => value === name) ?? [];
  if (!key || key.split(/[/\\]/).includes('..')) return [];
  return [repository.folder('--git-dir'), repository.folder('--git-common-dir')]
    .map((folder) => path.join(folder, 'modules', key))
    .filter((folder) => fs.existsSync(folder))
    .map((folder) => new Repository(root, folder));
}
