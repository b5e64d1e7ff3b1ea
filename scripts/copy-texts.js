import fs from 'node:fs';
import path from 'node:path';

const read = (file) => fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

/** Returns the id of the rule or finding that a page describes, or undefined for any other file. */
function idOf(file) {
  return /^docs\/(?:rules|findings)\//.test(file) ? /^# ([a-z\d-]+)\n/.exec(read(file))?.[1] : undefined;
}

/** The copy has no manual. A link to another rule becomes a link to its heading, and any other becomes plain text. */
function withLocalLinks(file) {
  return read(file).replace(/\[([^[\]]+)\]\((?!https?:)([^()\s#]*)[^()\s]*\)/g, (_link, text, target) => {
    const id = target && idOf(path.posix.join(path.posix.dirname(file), target));
    return id ? `[${text}](#${id})` : text;
  });
}

/**
 * Writes the rule pages and licences for the copy that `init` puts into a repository. Each set is joined into one file,
 * to keep the copy small.
 */
export function writeCopyTexts() {
  const pages = ['docs/rules', 'docs/findings']
    .flatMap((folder) =>
      fs
        .readdirSync(folder)
        .sort()
        .map((name) => withLocalLinks(`${folder}/${name}`)),
    )
    .filter((page) => /^# [a-z\d-]+\n/.test(page));
  fs.mkdirSync('dist/copy');
  // cli/output/rule-page.ts splits this file at the comments.
  fs.writeFileSync('dist/copy/rules.md', pages.map((page) => `<!-- page -->\n${page}`).join(''));
  fs.writeFileSync('dist/copy/LICENSE.txt', `${read('LICENSE')}\n-----\n\n${read('dist/THIRD-PARTY-NOTICES.txt')}`);
}
