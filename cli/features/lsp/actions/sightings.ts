import type { CodeActionParams, Diagnostic, Position, Range } from 'vscode-languageserver';
import { pathOf } from '../../../../functions/document/node.ts';
import type { Verdict } from '../../../../functions/finding.ts';
import { remember } from '../../../../functions/remember.ts';
import { byPosition, type Finding, identityOf } from '../../../engine/finding.ts';
import type { Reading } from '../../../engine/spectral.ts';
import type { Examination, View } from '../view.ts';
import type { Sighting } from './offer.ts';

export type Sightings = [Sighting, ...Sighting[]];

const isBefore = (left: Position, right: Position) => (left.line - right.line || left.character - right.character) < 0;
const touch = (left: Range, right: Range) => !isBefore(left.end, right.start) && !isBefore(right.end, left.start);

export function shows(diagnostic: Diagnostic, { code, message, range }: Finding): boolean {
  return diagnostic.code === code && touch(diagnostic.range, range) && String(diagnostic.message).includes(message);
}

/** Our own rules' findings that the range touches, or that the request names: Neovim names all of the cursor's line. */
export function sightingsIn(
  file: string,
  examinations: readonly Examination[],
  { range, context }: CodeActionParams,
  view: View,
): Sightings[] {
  const isAsked = (finding: Finding) =>
    view.isSame(finding.source, file) &&
    (touch(finding.range, range) || context.diagnostics.some((one) => shows(one, finding)));
  const found = new Map<string, Sighting[]>();
  for (const { findings, reading, setup } of examinations) {
    if (!reading) continue;
    const byRule = new Map<string, Map<string, Verdict>>();
    for (const finding of findings.filter(isAsked).sort(byPosition)) {
      const identity = identityOf(finding);
      const verdict = remember(byRule, finding.code, () => byIdentity(reading, finding.code)).get(identity);
      if (verdict) remember(found, identity, () => []).push({ finding, verdict, reading, setup });
    }
  }
  return [...found.values()] as Sightings[];
}

export function verdictsOf({ verdicts }: Reading, code: string): readonly Verdict[] {
  return [...verdicts].find(([rule]) => rule.name === code)?.[1] ?? [];
}

function byIdentity(reading: Reading, code: string): Map<string, Verdict> {
  const identity = ({ fault: { at, subject } }: Verdict) =>
    identityOf({ code, source: at.source.uri, path: pathOf(at), subject });
  return new Map(verdictsOf(reading, code).map((verdict) => [identity(verdict), verdict]));
}
