import type { Generator } from './generator.ts';
import { generateGo } from './go.ts';
import { htmlPage } from './page/html.ts';
import { markdownPage } from './page/markdown.ts';
import { generatePython } from './python.ts';
import { generateTypeScript } from './typescript.ts';

interface GeneratorRow {
  readonly extensions: readonly string[];
  readonly generate: Generator;
  /** Whether it lists the operations that return each error, and so needs the contracts. */
  readonly isPage?: boolean;
}

/** The kinds of output. To add a language, write its generator and add a row. */
export const GENERATORS: readonly GeneratorRow[] = [
  { extensions: ['.ts', '.mts', '.cts'], generate: generateTypeScript },
  { extensions: ['.py'], generate: generatePython },
  { extensions: ['.go'], generate: generateGo },
  { extensions: ['.md', '.markdown'], generate: markdownPage, isPage: true },
  { extensions: ['.html', '.htm'], generate: htmlPage, isPage: true },
];
