import { relativeTo } from '../../files/paths.ts';
import type { LintResult } from './lint-file.ts';

/** What one contract is checked against. */
export interface StandardInUse {
  readonly preset: string;
  /** The registry's files, relative to the project, or else a few words such as "built-in registry". */
  readonly registry: string;
}

/** The parameters of the `guardia/status` notification. */
export interface Status {
  /** The open files that are part of a contract. `standards` is empty while the configuration is invalid. */
  readonly files: readonly { readonly uri: string; readonly standards: readonly StandardInUse[] }[];
}

const REGISTRY_ORIGINS = {
  given: "the ruleset's registry",
  contract: 'x-known-errors',
  'built-in': 'built-in registry',
  missing: 'no registry',
  none: 'no registry',
};

/** Returns undefined if the contract's configuration is invalid. */
export function standardInUse({ project: { configuration, root }, lastParsed }: LintResult): StandardInUse | undefined {
  if (!configuration) return undefined;
  const contract = lastParsed?.checked?.contract;
  const files = configuration.registryFiles.map((file) => relativeTo(root.folder, file));
  return {
    preset: (contract ?? configuration.standard).preset.name,
    registry:
      files.join(', ') || (contract ? REGISTRY_ORIGINS[contract.registryOrigin] : 'no registry in the settings'),
  };
}
