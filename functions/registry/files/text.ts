import type { SetupFile } from '../../document/setup-file.ts';
import type { RegistryDefinition } from '../registry.ts';

/** One file of a registry, as data with a way back to its lines. */
export interface RegistryText extends SetupFile {
  /** What is wrong with the text, before its data is looked at. */
  readonly problems?: readonly string[];
  /**
   * A page's texts that have links by reference, each with the same text with inline links. The data keeps them as
   * written, because the copy that `init` generated is compared with it.
   */
  readonly inlined?: ReadonlyMap<string, string>;
}

export interface RegistryFile {
  readonly definition: RegistryDefinition;
  readonly placeOf: RegistryText['placeOf'];
  readonly inlined?: RegistryText['inlined'];
}
