import path from 'node:path';
import type { RegistryDefinition } from '../../../functions/registry/registry.ts';
import { printable } from '../../../functions/text/wording.ts';
import { toJson } from '../../files/json-text.ts';
import { absolute, shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { save } from '../../files/save.ts';
import { disk } from '../../files/workspace.ts';
import { isMarkdown, loadRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import { writeMarkdown } from './markdown-write.ts';

const WRITERS: Record<string, (definition: RegistryDefinition) => string | Promise<string>> = {
  yaml: async (definition) => (await import('js-yaml')).dump(definition, { lineWidth: -1, noRefs: true }),
  json: (definition) => `${toJson(definition, '  ')}\n`,
  markdown: writeMarkdown,
};

export async function convert(input: string, output: string | undefined, { to }: { to?: string }): Promise<Reply> {
  const extension =
    output !== undefined && isMarkdown(output)
      ? 'md'
      : path
          .extname(output ?? '')
          .slice(1)
          .toLowerCase();
  const format = to ?? extension;
  const write = WRITERS[{ md: 'markdown', yml: 'yaml' }[format] ?? format];
  if (!write)
    throw new Refusal('say what to convert to: --to yaml, json or markdown, or an output file with such an extension.');
  if (output !== undefined && absolute(output) === absolute(input))
    throw new Refusal(`${shown(absolute(input))} is the input. Name another file for the output.`);
  const { definition, files, notes } = await loadRegistry([absolute(input)], disk);
  const text = await write(withInlineLinks(definition, files[0]?.inlined));
  if (output === undefined) return { text: text.replace(/[^\n\t]+/g, printable), notes };
  save(absolute(output), text);
  return { notes };
}

/** The output has no place for a page's link definitions, so each link takes its address along. */
function withInlineLinks(definition: RegistryDefinition, inlined?: ReadonlyMap<string, string>): RegistryDefinition {
  return JSON.parse(JSON.stringify(definition), (_key, value) => inlined?.get(value) ?? value);
}
