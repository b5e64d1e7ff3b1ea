import fs from 'node:fs';

const read = (file) => fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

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
        .map((name) => read(`${folder}/${name}`)),
    )
    .filter((page) => /^# [a-z\d-]+\n/.test(page));
  fs.mkdirSync('dist/copy');
  // cli/output/rule-page.ts splits this file at the comments.
  fs.writeFileSync('dist/copy/rules.md', pages.map((page) => `<!-- page -->\n${page}`).join(''));
  fs.writeFileSync('dist/copy/LICENSE.txt', `${read('LICENSE')}\n-----\n\n${read('dist/THIRD-PARTY-NOTICES.txt')}`);
}
