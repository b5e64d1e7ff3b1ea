import { member } from '../../../../functions/document/node.ts';
import { standardWith } from '../../../../ruleset/standard.ts';
import type { Edit } from '../../../engine/finding.ts';
import { spliced } from '../../../files/edit/splice.ts';
import { decode, encode } from '../../../files/encoding.ts';
import { ParsedFile, parse } from '../../../files/parse.ts';
import { overlaid } from '../../../files/workspace.ts';
import { componentsText } from '../../../project/components/document.ts';
import { type ComponentsOutput, componentsOutputOf } from '../../../project/components/output.ts';
import type { Configuration } from '../../../project/configuration.ts';
import { whyNotGenerated } from '../../../project/generated-code/header.ts';
import { inspectRegistry } from '../../../project/registry.ts';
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
  const parsed = parse(file, decode(view.workspace(file)));
  const present = parsed instanceof ParsedFile ? member(parsed.source.data, 'components') : undefined;
  const references = [...JSON.stringify(edits).matchAll(/[^"]#\/components\/(schemas|examples|responses)\/([^"/]+)"/g)];
  const dangles = references.some(
    ([, section = '', name = '']) => components.entryOf(name) && member(member(present, section), name) === undefined,
  );
  return dangles ? [await changeTo({ file, components }, view)] : [];
}

/** Makes an action that edits the registry generate the components file from the edited registry. */
export function withUpdatedComponents(
  action: PlannedAction,
  configuration: Configuration,
  view: ServerView,
): PlannedAction {
  const output = componentsOutputOf(configuration);
  if (!output || !isGenerated(output, view)) return action;
  return {
    ...action,
    async changes() {
      const changes = await action.changes();
      if (!changes) return undefined;
      const { preset, registryFiles } = configuration;
      const edited = changes.map(
        ({ file, before, splices }) => [file, encode(spliced(before.text, splices), before)] as const,
      );
      const { definition, problems } = await inspectRegistry(
        registryFiles,
        overlaid(new Map(edited), view.workspace),
        preset,
      );
      const updated =
        problems.length === 0 && componentsOutputOf({ ...configuration, standard: standardWith(preset, definition) });
      return updated ? [...changes, await changeTo(updated, view)] : changes;
    },
  };
}

async function changeTo({ file, components }: ComponentsOutput, view: ServerView): Promise<FileChange> {
  const before = decode(view.workspace(file));
  const text = componentsText(components, file).replaceAll('\n', before.text.includes('\r\n') ? '\r\n' : '\n');
  return { file, before, splices: await splicesBetween(before.text, text) };
}
