import fs from 'node:fs';
import path from 'node:path';
import { decode } from '../../files/encoding.ts';
import { disk, readNamed } from '../../files/workspace.ts';

/** Go's keywords, and the names that a package cannot have if it is to be imported. */
const RESERVED = new Set(
  `break case chan const continue default defer else fallthrough for func go goto if import interface map package range
  return select struct switch type var documentation init main`.split(/\s+/),
);

/**
 * Returns the package of a generated file: that of the other Go files in its folder, or else the one that it already
 * has, or else its folder's name. The second keeps the file current in a clone whose folder has another name.
 */
export function packageOf(file: string): string {
  const folder = path.dirname(file);
  const siblings = (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
    .filter((name) => /^[^._].*\.go$/.test(name) && name !== path.basename(file))
    .sort()
    .map((name) => path.join(folder, name));
  const isTest = (one: string) => one.endsWith('_test.go');
  for (const one of [...siblings.filter((sibling) => !isTest(sibling)), file, ...siblings.filter(isTest)]) {
    const name = declaredPackageOf(one);
    if (name) return isTest(one) ? name.replace(/_test$/, '') : name;
  }
  const name = path
    .basename(folder)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
  if (!/^[a-z]/.test(name)) return `apierrors${name}`;
  return RESERVED.has(name) ? `${name}errors` : name;
}

/** Returns undefined for a script marked `//go:build ignore`, which is no part of its folder's package. */
function declaredPackageOf(file: string): string | undefined {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  const { text } = decode(readNamed(disk, file));
  if (/^\/\/(?:go:build| \+build) +(?:ignore|tools)\s*$/m.test(text)) return undefined;
  return /^\s*package\s+([\p{L}\p{Nd}_]+)/u.exec(text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ' '))?.[1];
}
