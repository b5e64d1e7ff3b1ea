import { type Configuration, type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';

interface ApiOptions
  extends Pick<ConfigurationOptions, 'preset' | 'ruleset' | 'config' | 'allowRemoteRefs' | 'ignoreCase'> {
  readonly registry?: ConfigurationOptions['registry'] | string;
}

/** Resolves the arguments of `lint()` and `createChecker()`. Keys that the API does not document are ignored. */
export function resolveApiConfiguration(
  contracts: string | readonly string[],
  { preset, registry, ruleset, config, allowRemoteRefs, ignoreCase }: ApiOptions,
): Promise<Configuration> {
  return resolveConfiguration({
    contracts: [contracts].flat(),
    preset,
    registry: typeof registry === 'string' ? [registry] : registry,
    ruleset,
    config,
    allowRemoteRefs,
    ignoreCase,
  });
}
