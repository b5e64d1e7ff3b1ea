import type { GenerationModel } from './model.ts';

export { HEADER, HEADER_ADVICE } from '../../project/generated-code/header.ts';

/** The file to generate. */
export interface Output {
  /** Its absolute path. The generated text must not contain it. */
  readonly file: string;
  /** The language of a page: that in the file's name, or else the registry's. */
  readonly language: string;
}

/** Returns the text of an output. The same input always gives the same text. */
export type Generator = (model: GenerationModel, output: Output) => string;
