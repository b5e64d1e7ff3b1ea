import path from 'node:path';
import type { Preset } from '../../../functions/preset.ts';
import type { RegistryDefinition } from '../../../functions/registry/definition.ts';
import { languageInName, languageOf, languagesIn } from '../../../functions/registry/languages.ts';
import { printable, series } from '../../../functions/text/wording.ts';
import { looksLikeContract } from '../../engine/recognise.ts';
import { toJson } from '../../files/json-text.ts';
import { absolute, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk } from '../../files/workspace.ts';
import { checkOutputs, readOutput } from '../../files/write/replaceable.ts';
import { save } from '../../files/write/save.ts';
import { writeMarkdown } from '../../output/registry-markdown.ts';
import { inspectRegistry, isMarkdown, loadRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';

export const WRITERS: Record<
  string,
  (definition: RegistryDefinition, preset: Preset, language: string) => string | Promise<string>
> = {
  yaml: async (definition) => (await import('js-yaml')).dump(definition, { lineWidth: -1, noRefs: true }),
  json: (definition) => `${toJson(definition, '  ')}\n`,
  markdown: writeMarkdown,
};

export function formatOf(file: string): string | undefined {
  if (isMarkdown(file)) return 'markdown';
  return { '.yaml': 'yaml', '.yml': 'yaml', '.json': 'json' }[path.extname(file).toLowerCase()];
}

/**
 * Writes a registry in another format, to `output` or else to stdout. The format is `to`, or else the output's
 * extension.
 */
export async function convert(
  input: string,
  output: string | undefined,
  to: string | undefined,
  preset: Preset,
): Promise<Reply> {
  const format = to === 'md' ? 'markdown' : (to ?? formatOf(output ?? ''));
  const write = format && WRITERS[format];
  if (!write)
    throw new UserError(
      'say what to convert to: --to yaml, json or markdown, or an output file with such an extension.',
    );
  checkOutputs([output], [input]);
  const { definition, files, notes: read } = await loadRegistry([absolute(input)], disk, preset);
  const language = languageInName(output ?? '') ?? languageOf(definition);
  const others = write === writeMarkdown ? languagesIn(definition).filter((other) => other !== language) : [];
  if (write === writeMarkdown && others.length === languagesIn(definition).length)
    throw new UserError(`${shown(absolute(input))} has no text in ${language}, which the output's name asks for.`);
  const notes = [
    ...read,
    ...unreadNote(absolute(input), files[0]?.unreadLines ?? []),
    ...others.map(
      (other) =>
        `a page has one language, so the texts in ${other} were left out. For those, name the output *.${other}.md.`,
    ),
  ];
  const text = await write(withInlineLinks(definition, files[0]?.inlined), preset, language);
  if (output === undefined) return { text: text.replace(/[^\n\t]+/g, printable), notes };
  const file = absolute(output);
  const before = await readOutput(file, async (old) => {
    if (!isMarkdown(file) && looksLikeContract(old)) return 'is an OpenAPI contract';
    return (await isRegistry(file, preset)) ? undefined : 'is not a registry';
  });
  await save([{ file, content: text, before }]);
  return { notes };
}

function unreadNote(file: string, lines: readonly number[]): string[] {
  if (lines.length === 0) return [];
  const where = `${lines.length > 1 ? 'lines' : 'line'} ${series(lines.map(String), 'and', 50)}`;
  return [`${shown(file)}: text at ${where} is not a code, a reason or one of their fields, so it was left out.`];
}

/** Whether a file is a registry. One with mistakes counts, as long as it has a code. */
async function isRegistry(file: string, preset: Preset): Promise<boolean> {
  const loaded = await inspectRegistry([file], disk, preset).catch(() => undefined);
  return (
    loaded !== undefined && (loaded.problems.length === 0 || Object.keys(loaded.definition.codes ?? {}).length > 0)
  );
}

/** Turns a Markdown page's reference links into inline links, because the output cannot keep the link definitions. */
export function withInlineLinks(
  definition: RegistryDefinition,
  inlined?: ReadonlyMap<string, string>,
): RegistryDefinition {
  return JSON.parse(JSON.stringify(definition), (_key, value) => inlined?.get(value) ?? value);
}
