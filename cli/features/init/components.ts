import type { Preset } from '../../../functions/preset.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import type { ContractResult } from '../../engine/job.ts';
import { openRoot } from '../../engine/root.ts';
import { absolute, shown } from '../../files/paths.ts';
import { disk, overlaid } from '../../files/workspace.ts';
import { Components } from '../../project/components/components.ts';
import { componentsText } from '../../project/components/document.ts';
import { loadRegistry } from '../../project/registry.ts';
import { SETTINGS_NAME } from '../../project/settings.ts';
import { type FilePlan, pathExists } from './file-plan.ts';

const FILE = 'errors.openapi.yaml';

/**
 * Plans the components file of a new project, and returns it for the settings to list. A project with no registry has
 * nothing to generate it from, and a Swagger 2.0 contract cannot refer to it.
 */
export async function planComponents(
  plan: FilePlan,
  preset: Preset,
  registryFiles: readonly string[],
  contracts: readonly ContractResult[],
): Promise<string | undefined> {
  if (registryFiles.length === 0 || contracts.some(isSwagger)) return undefined;
  const file = absolute(FILE);
  if (pathExists(file) || plan.files.includes(file)) {
    plan.advice.push(
      `${shown(file)} is another file. To attach errors, list a new file whose name ends in .openapi.yaml under "generate" in ${SETTINGS_NAME}.`,
    );
    return undefined;
  }
  const starters = registryFiles.flatMap((name) => {
    const content = plan.newFiles.get(name);
    return content === undefined ? [] : [[name, Buffer.from(content)] as const];
  });
  const { definition } = await loadRegistry(registryFiles, overlaid(new Map(starters), disk), preset);
  plan.add(file, componentsText(new Components(new Registry(flatten(definition, preset)), preset), file));
  return file;
}

function isSwagger({ file }: ContractResult): boolean {
  const root = openRoot({ file, named: true }, disk, undefined);
  return root !== undefined && 'version' in root && root.version === 2;
}
