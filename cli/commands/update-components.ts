import type { Reply } from '../features/reply.ts';
import { shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { retryIfChanged } from '../files/write/save.ts';
import { componentsFileOf } from '../project/components/file.ts';
import type { ProjectSettings } from '../project/settings.ts';

/**
 * Follows a command that changed the registry. If the settings list a components file, it generates that, so that
 * `--check-generated` still passes, and adds the outcome to the command's reply.
 */
export async function updateComponents(reply: Reply, settings: ProjectSettings | undefined): Promise<Reply> {
  const file = componentsFileOf(settings);
  if (!settings || !file) return reply;
  const { registryGenerate } = await import('./generate.ts');
  try {
    const { lines = [] } = await retryIfChanged(() => registryGenerate([file], { config: settings.file }));
    return { ...reply, lines: [...(reply.lines ?? []), ...lines] };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    // The registry is saved by now, so its change must still be reported.
    return {
      ...reply,
      notes: [...(reply.notes ?? []), `${shown(file)} was not updated: ${error.message}`],
      exitCode: 1,
    };
  }
}
