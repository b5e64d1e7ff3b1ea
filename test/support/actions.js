import { expect } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { parse } from 'yaml';
import { PLACEHOLDER_RULE } from '../../functions/contract/waivers.ts';
import { bytesOf, folder } from './folder.js';
import { startEditor } from './lsp.js';

export const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } };

/** Opens every file with its text unsaved, so that an edit which was planned on the disk's text would miss. */
export async function openAll(files, options) {
  const texts = Object.fromEntries(Object.entries(files).map(([name, content]) => [name, `${bytesOf(content)}`]));
  const saved = Object.entries(texts).map(([name, text]) => [name, `\n\n${text.replace(/^\ufeff/, '')}`]);
  const editor = await startEditor(folder(Object.fromEntries(saved)), options);
  for (const [name, text] of Object.entries(texts)) await editor.open(name, text);
  return { editor, texts };
}

export function actionsAt(editor, name, range = EVERYWHERE, context = {}) {
  const params = { textDocument: { uri: editor.uri(name) }, range, context: { diagnostics: [], ...context } };
  return editor.request('textDocument/codeAction', params);
}

/** The texts that an action changes, by the protocol library's own way of applying edits. */
export function applied({ editor, texts }, { edit }) {
  const changes = edit.documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]);
  return Object.fromEntries(
    (changes ?? Object.entries(edit.changes)).map(([uri, edits]) => {
      const name = Object.keys(texts).find((one) => editor.uri(one) === uri);
      return [name, TextDocument.applyEdits(TextDocument.create(uri, '', 0, texts[name]), edits)];
    }),
  );
}

async function findingsOf({ editor, texts }) {
  await editor.settled();
  return Object.keys(texts).flatMap((name) => editor.shown(name).map((diagnostic) => ({ name, diagnostic })));
}

/**
 * Applies each action of each finding, one at a time, and proves what holds for all: another parser reads the result,
 * the finding is gone, nothing stops being read, and a safe one brings no new finding. A waiver brings only the
 * warning about its placeholder, which `left` omits.
 */
export async function tryEveryAction(files) {
  const opened = await openAll(files);
  const { editor, texts } = opened;
  const wordsOf = ({ name, diagnostic }) => `${name} ${diagnostic.code} ${diagnostic.message}`;
  const found = await findingsOf(opened);
  const before = found.map(wordsOf);
  const tried = [];
  for (const finding of found) {
    const { name, diagnostic } = finding;
    const offered = await actionsAt(editor, name, diagnostic.range, { diagnostics: [diagnostic], only: ['quickfix'] });
    for (const action of offered.filter(({ diagnostics }) => diagnostics)) {
      const changed = applied(opened, action);
      for (const [file, text] of Object.entries(changed)) await editor.change(file, text);
      const left = await findingsOf(opened);
      const fresh = left.filter((one) => !before.includes(wordsOf(one))).map((one) => one.diagnostic.code);
      const tally = (all) => all.filter((words) => words === wordsOf(finding)).length;
      const label = `${action.title}, for ${wordsOf(finding)}`;
      expect(tally(left.map(wordsOf)), label).toBeLessThan(tally(before));
      expect(
        fresh.filter((code) => /parser|invalid-|(?:registry|ignore)-valid/.test(code)),
        label,
      ).toEqual([]);
      if (action.isPreferred) expect(fresh, label).toEqual([]);
      if (action.title.startsWith('Waive')) {
        // Waiving a name's format reveals that the name is not registered.
        const revealed = /^Waive (guardia-error-\w+)-format/.exec(action.title)?.[1].concat('-known');
        expect([...new Set(fresh)], label).toEqual([...(revealed ? [revealed] : []), PLACEHOLDER_RULE]);
      }
      const data = Object.fromEntries(
        Object.entries(changed).map(([file, text]) => [file, parse(text, { merge: true })]),
      );
      const codes = left.map((one) => one.diagnostic.code).filter((code) => code !== PLACEHOLDER_RULE);
      tried.push({ ...action, rule: diagnostic.code, changed, data, left: codes });
      for (const file of Object.keys(changed)) await editor.change(file, texts[file]);
    }
  }
  return tried;
}
