import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = path.resolve(import.meta.dirname, '../..');

/** Text and bytes stay as they are; anything else becomes JSON. */
export function bytesOf(content) {
  return Buffer.from(
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
  );
}

export class Folder {
  constructor(files = {}) {
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'guardia-')));
    this.write(files);
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      if (content === null) fs.rmSync(this.path(name), { recursive: true });
      else fs.writeFileSync(this.path(name), bytesOf(content));
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  withFixtures() {
    fs.cpSync(path.join(ROOT, 'fixtures'), this.root, { recursive: true });
    return this;
  }

  remove() {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}

/** A temporary folder that lasts as long as the test. */
export function folder(files) {
  const made = new Folder(files);
  onTestFinished(() => made.remove());
  return made;
}
