import { printable, quote } from '../../../../functions/text/wording.ts';
import { git } from '../../../files/git.ts';
import { realPath } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { type Base, Unavailable } from './base.ts';
import { Commit } from './commit.ts';
import { GitBase } from './git-base.ts';
import { gitErrorOf, Repository } from './repository.ts';

const FULL_HISTORY =
  'Run "git fetch --unshallow"; in CI, use fetch-depth: 0 (GitHub Actions) or GIT_DEPTH: 0 (GitLab).';

const USUAL_BRANCHES = ['origin/main', 'origin/master', 'main', 'master'];

/** The command that needs a base, and its option for comparing without git. Error messages name them. */
interface Caller {
  readonly name: string;
  readonly otherOption: string;
}

const REVIEW: Caller = { name: 'review', otherOption: '--base-dir <folder>' };

export function needsBase({ name, otherOption } = REVIEW): string {
  return `${name} needs --base <ref>, such as origin/main, or ${otherOption}.`;
}

/** Returns the commit at which HEAD branched off from `named`, or from the default branch if no ref is named. */
export function mergeBase(named: string | undefined, caller = REVIEW): Base {
  const repository = currentRepository(caller);
  const ref = named ?? defaultBranch(repository, caller);
  const id = mergeBaseId(repository, ref);
  const title = `${id.slice(0, 7)}, the merge base with ${ref}`;
  try {
    return new GitBase(new Commit(repository, id), title);
  } catch (error) {
    throw error instanceof Unavailable ? new UserError(printable(`cannot read ${title}: ${error.message}`)) : error;
  }
}

function currentRepository({ name, otherOption }: Caller): Repository {
  const [option] = otherOption.split(' ');
  const probe = git('.', ['rev-parse', '--show-toplevel']);
  if (probe.status === 0) return new Repository(realPath(probe.stdout.toString().replace(/\r?\n$/, '')));
  if (probe.status === null)
    throw new UserError(`${name} needs git, which was not found. Install it, put it on the PATH, or use ${option}.`);
  const gitError = printable(gitErrorOf(probe));
  throw new UserError(
    /not a git repository|work tree/.test(gitError)
      ? `${name} needs a git repository. Run it inside the checkout, or use ${option}. Git says: ${gitError}`
      : `git will not open this repository. It says: ${gitError}`,
  );
}

function defaultBranch(repository: Repository, caller: Caller): string {
  const candidates = [repository.output('symbolic-ref', '--short', 'refs/remotes/origin/HEAD') ?? [], USUAL_BRANCHES];
  const branch = candidates.flat().find((name) => repository.output('rev-parse', '--verify', '--quiet', name));
  if (branch) return branch;
  throw new UserError(`${needsBase(caller)} This clone has no default branch to use instead.`);
}

function mergeBaseId(repository: Repository, ref: string): string {
  const isShallow = repository.output('rev-parse', '--is-shallow-repository') === 'true';
  // After this lookup only the commit id is passed to git, so the ref can never be read as an option.
  const tip =
    ref.startsWith('-') || ref.startsWith('^')
      ? undefined
      : repository.output('rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`);
  if (!tip) {
    const advice = isShallow
      ? `This is a shallow clone, which may lack it. ${FULL_HISTORY}`
      : 'Check the name, or fetch it first; in CI a branch is usually origin/<name>.';
    throw new UserError(`--base ${quote(ref)} is not a branch, tag or commit of this repository. ${advice}`);
  }
  const id = repository.output('merge-base', tip, 'HEAD');
  if (id) return id;
  throw new UserError(
    isShallow
      ? `this shallow clone does not reach the merge base of ${quote(ref)} and HEAD. ${FULL_HISTORY}`
      : `${quote(ref)} and HEAD have no commit in common. Name the branch that this one started from.`,
  );
}
