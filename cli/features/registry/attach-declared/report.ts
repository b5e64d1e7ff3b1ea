import { type Node, pathOf, pointerOf } from '../../../../functions/document/node.ts';
import { groupBy } from '../../../../functions/remember.ts';
import { count, series } from '../../../../functions/text/wording.ts';
import { shown } from '../../../files/paths.ts';
import type { WrittenResponse } from './convert.ts';

/** Names a response by its location and its usages, such as `api.yaml:12:9 GET /orders 402`. */
function describe({ file, models }: WrittenResponse): string {
  const usages = models.flatMap(({ errorUsages }) =>
    errorUsages.map(({ operation, status }) => `${operation.name} ${status}`),
  );
  return `${file.formatLocation(pathOf(models[0]?.node as Node))} ${series([...new Set(usages)], 'and', 3)}`;
}

/** Says which responses were converted, why the others were not, and what is now unused. */
export function reportOf(responses: readonly WrittenResponse[], unused: readonly Node[], isDryRun: boolean): string[] {
  if (responses.length === 0) return ['No response spells out its errors, so there is nothing to convert.'];
  const converted = responses.filter(({ reason }) => reason === undefined);
  const left = responses.filter(({ reason }) => reason !== undefined);
  const total = `${converted.length} of ${count(responses.length, 'written error response')}`;
  const section = (heading: string, lines: readonly string[]) => (lines.length > 0 ? ['', heading, ...lines] : []);
  return [
    `${isDryRun ? 'Would convert' : 'Converted'} ${total}${converted.length > 0 ? ':' : '.'}`,
    ...converted.flatMap((one) => [`  ${describe(one)}`, ...(one.changes ?? []).map((change) => `    ${change}`)]),
    ...section(
      'Left as written:',
      [...groupBy(left, ({ reason }) => reason)].flatMap(([reason, group]) => [
        `  ${reason}`,
        ...group.map((one) => `    ${describe(one)}`),
      ]),
    ),
    ...section(
      `These schemas and examples ${isDryRun ? 'would no longer be' : 'are no longer'} used by the contracts. Delete them if nothing else needs them:`,
      unused.map((node) => `  ${shown(node.source.uri)}#${pointerOf(pathOf(node))}`).sort(),
    ),
  ];
}
