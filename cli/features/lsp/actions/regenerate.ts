import { member } from '../../../../functions/document/node.ts';
import type { Edit } from '../../../engine/finding.ts';
import { decode } from '../../../files/encoding.ts';
import { ParsedFile, parse } from '../../../files/parse.ts';
import { componentsText } from '../../../project/components/document.ts';
import type { ComponentsOutput } from '../../../project/components/output.ts';
import { whyNotGenerated } from '../../../project/generated-code/header.ts';
import type { ServerView } from '../view.ts';
import type { FileChange, PlannedAction } from './planned-action.ts';
import { splicesBetween } from './text-diff.ts';

/** Whether the components file has been generated. An action refers to it only then, because it creates no file. */
export function isGenerated({ file }: ComponentsOutput, view: ServerView): boolean {
  const text = view.textOf(file);
  return text !== undefined && whyNotGenerated(text) === undefined;
}

/** Makes an action generate the components file again, if that lacks a component to which its edits refer. */
export function withComponents(
  action: PlannedAction,
  edits: readonly Edit[],
  output: ComponentsOutput,
  view: ServerView,
): PlannedAction {
  return {
    ...action,
    async changes() {
      const changes = await action.changes();
      return changes && [...changes, ...(await regeneration(edits, output, view))];
    },
  };
}

async function regeneration(
  edits: readonly Edit[],
  { file, components }: ComponentsOutput,
  view: ServerView,
): Promise<FileChange[]> {
  const before = decode(view.workspace(file));
  const parsed = parse(file, before);
  const present = parsed instanceof ParsedFile ? member(parsed.source.data, 'components') : undefined;
  const references = [...JSON.stringify(edits).matchAll(/[^"]#\/components\/(schemas|examples|responses)\/([^"/]+)"/g)];
  const dangles = references.some(
    ([, section = '', name = '']) => components.entryOf(name) && member(member(present, section), name) === undefined,
  );
  if (!dangles) return [];
  const text = componentsText(components, file).replaceAll('\n', before.text.includes('\r\n') ? '\r\n' : '\n');
  return [{ file, before, splices: await splicesBetween(before.text, text) }];
}
