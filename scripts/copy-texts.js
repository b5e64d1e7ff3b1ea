import fs from 'node:fs';

const read = (file) => fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

/** The texts of the copy that `init` puts into a repository, joined to keep its files few. */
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
