import { TextDocument } from 'vscode-languageserver-textdocument';
import { folder } from './folder.js';
import { startEditor } from './lsp.js';

export const CURSOR = '‸';

export const REGISTRY = `extends: guardia
codes:
  ERR404_NO_INVOICE:
    description: No such invoice.
    retry: never
    reasons:
      INVOICE_GONE:
        message: "It's gone: for good, #1."
        treatment: Check the id.
      INVOICE_DRAFT: { message: It is a draft. }
`;

export const HEAD = 'openapi: 3.1.0\ninfo: { title: T, version: "1" }\nx-known-errors: { $ref: ./errors.yaml }\n';

export const indented = (text, by) => text.replace(/^(?=.)/gm, ' '.repeat(by));
export const withResponses = (lines, method = 'get') =>
  `${HEAD}paths:\n  /a:\n    ${method}:\n      responses:\n${indented(lines, 8)}\n`;
export const withMedia = (lines, status = '"404"') =>
  withResponses(`${status}:\n  description: D\n  content:\n    application/json:\n${indented(lines, 6)}`);
export const withError = (lines, status) =>
  withMedia(`example:\n  errors:\n    - ${indented(lines, 6).trimStart()}`, status);

/** An editor with `api.yaml` open, which can ask at the cursor mark of an unsaved text. */
export async function startAsking(files = {}, options = {}) {
  const where = folder({ 'api.yaml': withResponses('"200": { description: D }'), 'errors.yaml': REGISTRY, ...files });
  const editor = await startEditor(where, options);
  const opened = new Set();
  const type = (name, text) =>
    opened.size < opened.add(name).size ? editor.open(name, text) : editor.change(name, text);
  await type('api.yaml', where.read('api.yaml'));
  await editor.settled();

  const documentOf = (marked) => TextDocument.create('', '', 1, marked.replace(CURSOR, ''));
  const ask = async (method, marked, name = 'api.yaml') => {
    const document = documentOf(marked);
    await type(name, document.getText());
    const position = document.positionAt(marked.indexOf(CURSOR));
    return editor.request(`textDocument/${method}`, { textDocument: { uri: editor.uri(name) }, position });
  };
  return {
    editor,
    type,
    ask,
    labels: async (marked, name) => (await ask('completion', marked, name)).map(({ label }) => label),
    /** The text once the item is accepted. */
    async accept(marked, label, name) {
      const item = (await ask('completion', marked, name)).find((one) => one.label === label);
      return item && TextDocument.applyEdits(documentOf(marked), [item.textEdit, ...(item.additionalTextEdits ?? [])]);
    },
  };
}
