import { languageInName } from '../../../functions/registry/languages.ts';
import { count, series } from '../../../functions/text/wording.ts';
import { textWithLf } from '../../files/encoding.ts';
import { commandName } from '../../files/installation.ts';
import { shown } from '../../files/paths.ts';
import { fileError } from '../../files/user-error.ts';
import { readOutput } from '../../files/write/replaceable.ts';
import { type Change, save } from '../../files/write/save.ts';
import { COMPONENTS_ENDINGS } from '../../project/components/file.ts';
import { whyNotGenerated } from '../../project/generated-code/header.ts';
import type { Reply } from '../reply.ts';
import { generateComponents, withoutExamples } from './components.ts';
import type { Generator } from './generator.ts';
import { generateGo } from './go.ts';
import type { GenerationModel } from './model.ts';
import { withoutText } from './page/empty-entries.ts';
import { htmlPage } from './page/html.ts';
import { markdownPage } from './page/markdown.ts';
import { generatePython } from './python.ts';
import { generateTypeScript } from './typescript.ts';

interface GeneratorRow {
  readonly extensions: readonly string[];
  readonly generate: Generator;
  /** Whether it lists the operations that return each error, and so needs the contracts. */
  readonly isPage?: boolean;
  /** Lines to print after the file's name when it is written. */
  readonly remarks?: (model: GenerationModel) => string[];
}

/** The kinds of output. To add a language, write its generator and add a row. */
const GENERATORS: readonly GeneratorRow[] = [
  { extensions: ['.ts', '.mts', '.cts'], generate: generateTypeScript },
  { extensions: ['.py'], generate: generatePython },
  { extensions: ['.go'], generate: generateGo },
  { extensions: COMPONENTS_ENDINGS, generate: generateComponents, remarks: withoutExamples },
  { extensions: ['.md', '.markdown'], generate: markdownPage, isPage: true, remarks: withoutText },
  { extensions: ['.html', '.htm'], generate: htmlPage, isPage: true, remarks: withoutText },
];

export function generatorOf(file: string): GeneratorRow {
  const row = GENERATORS.find(({ extensions }) => extensions.some((ending) => file.toLowerCase().endsWith(ending)));
  if (row && !/\.d\.[cm]?ts$/i.test(file)) return row;
  const extensions = GENERATORS.map(({ extensions: [first] }) => first as string);
  throw fileError(
    file,
    `cannot generate this kind of file. End its name in ${series(extensions, 'or', extensions.length)}.`,
  );
}

export function outputText(file: string, model: GenerationModel): string {
  const { generate, isPage } = generatorOf(file);
  return generate(model, { file, language: isPage ? pageLanguageOf(file, model) : model.language });
}

/** Writes all outputs or none. With `isCheck` it writes nothing, and the exit code is 1 if one is out of date. */
export async function generate(files: readonly string[], model: GenerationModel, isCheck: boolean): Promise<Reply> {
  const outputs: (Change & { state: string })[] = [];
  for (const file of files) {
    const before = await readOutput(file, whyNotGenerated);
    const content = outputText(file, model);
    const old = before ? textWithLf(before) : '';
    outputs.push({
      file,
      content,
      before,
      state: old.trim() === '' ? 'missing' : old === content ? 'current' : 'out of date',
    });
  }
  const stale = outputs.filter(({ state }) => state !== 'current');
  if (isCheck) {
    const lines =
      stale.length === 0
        ? [`${count(files.length, 'generated file is', 'generated files are')} up to date.`]
        : [
            ...stale.map(({ file, state }) => `${shown(file)} is ${state}.`),
            `Run "${commandName()} registry generate", and commit the result.`,
          ];
    return { lines, exitCode: stale.length > 0 ? 1 : 0 };
  }
  await save(outputs);
  const verbs: Record<string, string> = { missing: 'created', 'out of date': 'updated', current: 'kept   ' };
  const lines = outputs.flatMap(({ file, state }) => [
    `${verbs[state]}  ${shown(file)}`,
    ...((state !== 'current' && generatorOf(file).remarks?.(model)) || []),
  ]);
  return { lines };
}

function pageLanguageOf(file: string, { codes, language }: GenerationModel): string {
  const wanted = languageInName(file) ?? language;
  const entries = codes.flatMap((code) => [code, ...code.reasons]);
  const known = new Set([
    language,
    ...entries.flatMap(({ entry }) => Object.values(entry.translations).flatMap(Object.keys)),
  ]);
  if ([...known].some((tag) => tag.split('-')[0] === wanted.split('-')[0])) return wanted;
  throw fileError(file, `the registry has no text in ${wanted}. It has ${series([...known])}.`);
}
