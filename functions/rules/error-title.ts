import type { Contract } from '../contract/model.ts';
import { member } from '../document/node.ts';
import type { Fault } from '../finding.ts';
import { quote, series } from '../text/wording.ts';

export function* errorTitle({ listings, preset }: Contract): Iterable<Fault> {
  for (const { mentions, answers, catalogue } of listings) {
    for (const { field, text, at } of catalogue ? [] : mentions) {
      const titlesOf = (status: string) => member(preset.body.titles?.[status], field) as string[] | undefined;
      const uses = answers.filter(({ status }) => titlesOf(status)?.includes(text) === false);
      if (!uses[0]) continue;
      const { status } = uses[0];
      const titles = series((titlesOf(status) ?? []).map(quote), 'or');
      yield {
        at,
        subject: text,
        message: `${quote(text)} is not a standard "${field}" for ${status}. Use ${titles}.`,
        uses,
      };
    }
  }
}
