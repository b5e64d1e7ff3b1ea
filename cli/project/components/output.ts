import { flatten, Registry } from '../../../functions/registry/registry.ts';
import type { Configuration } from '../configuration.ts';
import { Components } from './components.ts';
import { componentsFileOf } from './file.ts';

/** The components file that the settings list, and what `registry generate` would put in it now. */
export interface ComponentsOutput {
  readonly file: string;
  readonly components: Components;
}

const outputs = new WeakMap<Configuration, ComponentsOutput>();

/** Returns undefined if the settings list no components file, or if there is no registry to generate it from. */
export function componentsOutputOf(configuration: Configuration): ComponentsOutput | undefined {
  const file = componentsFileOf(configuration.settingsFile);
  const { preset, registry } = configuration.standard;
  if (file === undefined || !registry || preset.body.code === undefined) return undefined;
  if (!outputs.has(configuration))
    outputs.set(configuration, { file, components: new Components(new Registry(flatten(registry, preset)), preset) });
  return outputs.get(configuration);
}
