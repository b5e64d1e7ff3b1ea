import { exec } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { lexer, walkTokens } from 'marked';
import { ROOT } from './folder.js';

export const GIT_IDENTITY = {
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
};

/** Runs lines as a user would type them, and stops at the first that fails. `output` is stdout and stderr. */
export function shell(where, script, env = {}) {
  // What `npm run` exports would tell an npm in the script where our own package is.
  const outside = Object.entries(process.env).filter(([key]) => !/^npm_(?:config_local_prefix|package_)/.test(key));
  const options = {
    cwd: where.root,
    env: { ...Object.fromEntries(outside), npm_config_prefer_offline: 'true', ...env },
  };
  return new Promise((resolve) => {
    exec(`exec 2>&1; set -e\n${script}`, options, (error, output) =>
      resolve({ status: error ? error.code : 0, output }),
    );
  });
}

/** The first code block under a heading of a page in docs/. */
export function blockUnder(page, heading) {
  const tokens = lexer(fs.readFileSync(path.join(ROOT, 'docs', page), 'utf8'));
  const start = tokens.findIndex(({ type, text }) => type === 'heading' && text === heading);
  if (start < 0) throw new Error(`${page} has no heading "${heading}".`);
  return tokens.slice(start).find(({ type }) => type === 'code').text;
}

/** The code blocks of a page in docs/ that are in this language, including those in lists. */
export function blocksOf(page, language) {
  const blocks = [];
  walkTokens(lexer(fs.readFileSync(path.join(ROOT, 'docs', page), 'utf8')), ({ lang, text }) => {
    if (lang === language) blocks.push(text);
  });
  return blocks;
}
