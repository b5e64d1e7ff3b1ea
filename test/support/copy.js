import { copyFiles } from '../../cli/features/init/copy.ts';
import { COPY_FOLDER } from '../../cli/files/installation.ts';
import { folder } from './folder.js';

export const COPY = `${COPY_FOLDER}/cli.cjs`;

/** A temporary folder with these files and a copy of the built command. */
export function withCopy(files) {
  const copy = [...copyFiles()].map(([name, content]) => [`${COPY_FOLDER}/${name}`, content]);
  return folder({ ...Object.fromEntries(copy), ...files });
}
