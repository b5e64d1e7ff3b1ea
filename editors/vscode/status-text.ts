import { NAME } from './names.ts';

export type ServerState = 'starting' | 'running' | 'stopped';

export interface StandardInUse {
  readonly preset: string;
  readonly registry: string;
}

/** Words the status bar item. `standards` is undefined if the active file is not part of a contract. */
export function statusText(
  state: ServerState,
  standards: readonly StandardInUse[] | undefined,
): { text: string; tooltip: string; isError?: boolean } {
  if (state === 'starting') return { text: `$(sync~spin) ${NAME}`, tooltip: 'The server is starting.' };
  if (state === 'stopped')
    return {
      text: `$(error) ${NAME}: stopped`,
      tooltip: 'The server has stopped. Click to restart it.',
      isError: true,
    };
  if (!standards)
    return { text: `$(pulse) ${NAME}`, tooltip: 'The server is running. No checked contract uses this file.' };
  if (standards.length === 0)
    return {
      text: `$(error) ${NAME}: invalid settings`,
      tooltip: 'This file is not being checked. The Problems panel says why.',
      isError: true,
    };
  const summary = (key: keyof StandardInUse, plural: string) => {
    const names = [...new Set(standards.map((standard) => standard[key]))];
    // VS Code would draw "$(name)" as an icon.
    return names.length > 1 ? `${names.length} ${plural}` : names.join().replaceAll('$(', '\\$(');
  };
  const lines = standards.map(({ preset, registry }) => `Preset: ${preset}. Registry: ${registry}.`);
  return {
    text: `$(pulse) ${NAME}: ${summary('preset', 'presets')} · ${summary('registry', 'registries')}`,
    tooltip: ['The server is running.', ...new Set(lines)].join('\n'),
  };
}
