import type { Problem } from '../../document/problem.ts';
import type { SetupFile } from '../../document/setup-file.ts';
import type { RegistryDefinition } from '../definition.ts';

/** One parsed registry file, which can map a path in its data back to a line. */
export interface RegistryText extends SetupFile {
  /** Errors in the text itself, found before its data is validated. */
  readonly problems?: readonly Problem[];
  /**
   * For a Markdown page, maps each text that has reference links to the same text with inline links. The data keeps the
   * original, because it is compared with the ruleset that `init` generated.
   */
  readonly inlined?: ReadonlyMap<string, string>;
  /** For a Markdown page, the lines (counted from 1) that start text which is no part of the registry. */
  readonly unreadLines?: readonly number[];
}

export interface RegistryFile {
  readonly definition: RegistryDefinition;
  readonly locate: RegistryText['locate'];
  readonly inlined?: RegistryText['inlined'];
  readonly unreadLines?: RegistryText['unreadLines'];
}
