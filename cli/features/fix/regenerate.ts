import { textWithLf } from '../../files/encoding.ts';
import { shown } from '../../files/paths.ts';
import { readOutput } from '../../files/write/replaceable.ts';
import { componentsText } from '../../project/components/document.ts';
import type { ComponentsOutput } from '../../project/components/output.ts';
import { whyNotGenerated } from '../../project/generated-code/header.ts';

/** The components file as `registry generate` writes it. It is saved with the fixes, so that no new reference dangles. */
export interface Regenerated {
  readonly file: string;
  readonly content: string;
  readonly before: Buffer | null;
}

/** Returns undefined if the file is up to date. Throws if it is a file that someone else wrote. */
export async function regenerate({ file, components }: ComponentsOutput): Promise<Regenerated | undefined> {
  const before = await readOutput(file, whyNotGenerated);
  const content = componentsText(components, file);
  return before && textWithLf(before) === content ? undefined : { file, content, before };
}

export function regeneratedLines(regenerated: Regenerated | undefined, isDryRun: boolean): string[] {
  if (!regenerated) return [];
  const state = regenerated.before ? 'out of date' : 'missing';
  return [`${isDryRun ? 'Would generate' : 'Generated'} ${shown(regenerated.file)}, which was ${state}.`];
}
