import type { Contract, Mention } from '../contract/model.ts';
import { member } from '../document/node.ts';
import type { Fault } from '../finding.ts';
import type { BodyStandard } from '../preset.ts';
import { quote, series } from '../text/wording.ts';

export function* errorTitle({ listings, preset }: Contract): Iterable<Fault> {
  for (const { mentions, answers, catalogue } of listings) {
    for (const mention of catalogue ? [] : mentions) {
      const uses = answers.filter(({ status }) => titlesInstead(preset.body, status, mention) !== undefined);
      if (!uses[0]) continue;
      const { field, text, at } = mention;
      const { status } = uses[0];
      const titles = titlesInstead(preset.body, status, mention);
      yield {
        at,
        subject: text,
        message: `${quote(text)} is not a standard "${field}" for ${status}. Use ${titles}.`,
        uses,
      };
    }
  }
}

/** The titles that the standard gives a field under a status, in words, if the value is not one of them. */
export function titlesInstead(body: BodyStandard, status: string, { field, text }: Mention): string | undefined {
  const titles = member(body.titles?.[status], field) as string[] | undefined;
  return titles?.includes(text) === false ? series(titles.map(quote), 'or') : undefined;
}
