import path from 'node:path';
import { printable } from '../../../functions/text/wording.ts';
import { COPY_FOLDER } from '../../files/installation.ts';
import { releaseOfCopy, version } from '../../files/version.ts';
import type { ServerView } from './view.ts';

/** Returns a warning if the copy or the installed package nearest to `folder` is another release than this server. */
export function releaseNotice(folder: string, view: Pick<ServerView, 'textOf'>): string | undefined {
  const copy = path.posix.join(folder, COPY_FOLDER);
  const installed = path.posix.join(folder, 'node_modules/guardia-oas-lint');
  const inCopy = releaseOfCopy(view.textOf(`${copy}/.gitattributes`) ?? '');
  const release = inCopy ?? /"version":\s*"([\w.+-]+)"/.exec(view.textOf(`${installed}/package.json`) ?? '')?.[1];
  if (release === undefined)
    return folder === path.dirname(folder) ? undefined : releaseNotice(path.dirname(folder), view);
  if (release === version) return undefined;
  return `The editor runs guardia-oas-lint ${version}, but ${printable(inCopy ? copy : installed)} is ${release}, so findings may differ from the command's. Upgrade the older one.`;
}
