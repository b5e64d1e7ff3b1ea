import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { git } from '../../../files/git.ts';
import { isFile } from '../../../files/paths.ts';
import { Unavailable } from './base.ts';
import type { Commit } from './commit.ts';
import { lfsObject } from './lfs.ts';
import { gitErrorOf, type Repository } from './repository.ts';

/**
 * The git attributes that change a file on checkout. Line-ending attributes are left out, because they do not change
 * what a file means.
 */
const CONVERSIONS = ['filter', 'working-tree-encoding', 'ident'];

/** Reads a commit's files as a checkout would write them, applying the commit's own `.gitattributes`. */
export class Contents {
  private readonly attributes = new Map<string, Map<string, string>>();

  constructor(private readonly commit: Commit) {}

  preload(names: readonly string[]): void {
    this.commit.preload(names);
    this.readAttributes(names);
  }

  read(name: string): Buffer {
    const stored = this.commit.blob(name);
    const large = lfsObject(this.commit, stored);
    if (large) return large;
    this.readAttributes([name]);
    if (!this.attributes.get(name)?.size || this.filterOf(name) === 'lfs') return stored;
    const result = this.run([name], ['cat-file', '--filters', `${this.commit.id}:${name}`]);
    // When an optional filter fails, git prints an error but returns the stored bytes and exits 0.
    if (result.status === 0 && !/^error: /m.test(result.stderr.toString())) return result.stdout;
    throw new Unavailable(`git could not convert it (${gitErrorOf(result)}). Fix the filter, or use --base-dir.`);
  }

  filterOf(name: string): string | undefined {
    return this.attributes.get(name)?.get('filter');
  }

  private readAttributes(names: readonly string[]): void {
    const wanted = names.filter((name) => !this.attributes.has(name));
    if (wanted.length === 0) return;
    const result = this.run(wanted, ['check-attr', '-z', '--stdin', ...CONVERSIONS], `${wanted.join('\0')}\0`);
    if (result.status !== 0) throw new Unavailable(`git could not read its attributes (${gitErrorOf(result)}).`);
    for (const name of wanted) this.attributes.set(name, new Map());
    for (const [, name = '', key = '', value = ''] of result.stdout.toString().matchAll(/(.*?)\0(.*?)\0(.*?)\0/gs))
      if (value !== 'unspecified' && value !== 'unset') this.attributes.get(name)?.set(key, value);
  }

  /**
   * Runs git with the commit's attributes. Git reads `.gitattributes` from the working tree, so if those files have
   * changed, we run it in a temporary tree that holds the commit's versions.
   */
  private run(names: readonly string[], arguments_: readonly string[], input?: string): ReturnType<Repository['run']> {
    const { commit } = this;
    const { repository } = commit;
    const files = attributeFilesOf(names);
    const earlier = (file: string) => (commit.entries.get(file)?.kind === 'file' ? commit.blob(file).toString() : '');
    if (files.every((file) => earlier(file).replaceAll('\r', '') === textOf(path.join(repository.root, file))))
      return repository.run(arguments_, input);
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'guardia-oas-lint-'));
    try {
      for (const file of files.filter(earlier)) {
        fs.mkdirSync(path.dirname(path.join(scratch, file)), { recursive: true });
        fs.writeFileSync(path.join(scratch, file), earlier(file));
      }
      const GIT_DIR = repository.folder('--git-dir');
      return git(scratch, arguments_, input, {
        GIT_DIR,
        GIT_WORK_TREE: scratch,
        GIT_INDEX_FILE: path.join(scratch, '.git-index'),
      });
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }
}

function attributeFilesOf(names: readonly string[]): string[] {
  const folders = new Set(names.map((name) => path.posix.dirname(name)));
  for (const folder of folders) folders.add(path.posix.dirname(folder));
  return [...folders].map((folder) => path.posix.join(folder, '.gitattributes'));
}

function textOf(file: string): string {
  return isFile(file) ? fs.readFileSync(file, 'utf8').replaceAll('\r', '') : '';
}
