// Git evaluates `includeIf` against the repository that it runs in, and we fetch into a temporary one. This finds the
// settings that the fetch would therefore miss.

import { git } from './git.ts';

const FOR_CONNECTING = /^(?:(?:credential|http|url|ssh|protocol)\.|core\.(?:sshcommand|askpass)$)/;

/** The keys whose values add up. An empty value clears the list. */
const LIST = /\.(?:helper|extraheader)$/;

type Setting = readonly [key: string, value: string];

/**
 * Returns the variables that make git connect to `url` from the `temporary` repository as it would from `project`.
 * Settings can hold a token, so they go neither in a file nor on a command line.
 */
export function conditionalSettings(project: string, temporary: string, url: string): NodeJS.ProcessEnv {
  // Naming the URL as a remote lets a `hasconfig:remote.*.url` condition match it.
  const all = userSettings(project, ['-c', `remote.guardia-oas-lint.url=${url}`]);
  if (!all.some(([key]) => key.startsWith('includeif.'))) return {};
  const wanted = all.filter(([key]) => FOR_CONNECTING.test(key));
  const present = userSettings(temporary, [], { GIT_DIR: temporary, GIT_WORK_TREE: undefined });
  if (wanted.every(([key, value]) => present.some((other) => other[0] === key && other[1] === value))) return {};

  // Repeating all the settings keeps their order, and with it which of them wins.
  const cleared = wanted.filter(([key]) => LIST.test(key)).map(([key]): Setting => [key, '']);
  const settings = [...cleared, ...wanted];
  const variables: NodeJS.ProcessEnv = { GIT_CONFIG_COUNT: `${settings.length}` };
  for (const [index, [key, value]] of settings.entries()) {
    variables[`GIT_CONFIG_KEY_${index}`] = key;
    variables[`GIT_CONFIG_VALUE_${index}`] = value;
  }
  return variables;
}

/**
 * Lists the settings in force in a folder, without the repository's own. Those are meant for its own remote: a CI
 * checkout may keep a token there that no other repository accepts.
 */
function userSettings(folder: string, options: readonly string[], variables?: NodeJS.ProcessEnv): Setting[] {
  const { status, stdout } = git(folder, [...options, 'config', '--list', '--show-scope', '--null'], '', variables);
  if (status !== 0) return [];
  return [...`${stdout}`.matchAll(/([^\0]*)\0([^\0\n]*)(?:\n([^\0]*))?\0/g)]
    .filter(([, scope]) => scope !== 'local' && scope !== 'worktree')
    .map(([, , key = '', value = 'true']) => [key, value]);
}
