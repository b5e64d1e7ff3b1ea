import type { Contract, DeclaredValue } from '../contract/model.ts';
import { member } from '../document/node.ts';
import type { BodyStandard } from '../preset.ts';
import { quote, series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** If the preset fixes the text of a field for a status, the contract must use that text. */
export function* errorTitle({ declarations, preset }: Contract): Iterable<Violation> {
  for (const { values, usages: all, catalogue } of declarations) {
    for (const declared of catalogue ? [] : values) {
      const usages = all.filter(({ status }) => expectedTitles(preset.body, status, declared) !== undefined);
      if (!usages[0]) continue;
      const { field, text, at } = declared;
      const { status } = usages[0];
      const titles = expectedTitles(preset.body, status, declared);
      yield {
        at,
        subject: text,
        message: `${quote(text)} is not a standard "${field}" for ${status}. Use ${titles}.`,
        usages,
      };
    }
  }
}

/** If a value is not one of the standard titles for its field and status, returns those titles as a phrase. */
export function expectedTitles(body: BodyStandard, status: string, { field, text }: DeclaredValue): string | undefined {
  const titles = member(body.titles?.[status], field) as string[] | undefined;
  return titles?.includes(text) === false ? series(titles.map(quote), 'or') : undefined;
}
