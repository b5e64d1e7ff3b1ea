import { quote, series } from '../../functions/text/wording.ts';
import { absolute, shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { save } from '../files/write/save.ts';
import { forLog, print } from './terminal.ts';

export interface OutputOptions {
  readonly format?: readonly string[];
  readonly output?: string;
  /** From `-o.<format> <file>`, as `format=file`. */
  readonly outputOf?: readonly string[];
}

/** Maps each output format to its file. Undefined means stdout. */
export type Destinations = ReadonlyMap<string, string | undefined>;

export const DEFAULT_FORMAT = 'codeframe';

/** These formats do their own escaping. The backslash escapes of `forLog` would change their text. */
const MARKUP = ['html', 'junit', 'markdown', 'teamcity'];

/** Works out where each format goes from `--format` and `--output`. Throws if two formats would share a destination. */
export function destinationsOf(
  { format = [], output, outputOf = [] }: OutputOptions,
  known: readonly string[],
): Destinations {
  const fileOf = (file: string | undefined) =>
    file === undefined || file === '<stdout>' || file === '-' ? undefined : absolute(file);
  const names = format.length > 0 ? format.flatMap((list) => list.split(',')) : [DEFAULT_FORMAT];
  const destinations = new Map(names.map((name) => [name, fileOf(output)]));
  for (const pair of outputOf)
    destinations.set(pair.slice(0, pair.indexOf('=')), fileOf(pair.slice(pair.indexOf('=') + 1)));

  const taken = new Map<string | undefined, string>();
  for (const [name, file] of destinations) {
    if (!known.includes(name))
      throw new UserError(`unknown format ${quote(name)}. Use ${series(known, 'or', known.length)}.`);
    const other = taken.get(file);
    if (other)
      throw new UserError(
        `${other} and ${name} would both go to ${file ? shown(file) : 'stdout'}. Give one its own file with -o.${name} <file>.`,
      );
    taken.set(file, name);
  }
  return destinations;
}

/** Renders each format to its destination: files first, then stdout. */
export async function deliver(
  destinations: Destinations,
  render: (format: string, toStdout: boolean) => Promise<Iterable<string>>,
): Promise<void> {
  for (const [format, file] of destinations) if (file) await save([{ file, content: await render(format, false) }]);
  for (const [format, file] of destinations) {
    if (file) continue;
    const pieces = await render(format, true);
    await print(MARKUP.includes(format) ? pieces : forLog(pieces));
  }
}
