import { mentionsOf } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import type { Part, Shape } from '../contract/shape.ts';
import { keysOf, type Node, slot } from '../document/node.ts';
import type { Fault } from '../finding.ts';
import { remember } from '../remember.ts';
import { leaksIn } from '../text/leaks.ts';
import { quote, series } from '../text/wording.ts';

const INTERNAL_FIELDS = new Set(['stack', 'stacktrace', 'exception', 'sql']);

/** Deep enough for `errors[].details[].debug.stack`. Below that lie the API's own resources, where "stack" is just a word. */
const DEPTH = 6;

export function* errorNoLeak(contract: Contract): Iterable<Fault> {
  for (const [{ text, at }, { answers: uses }] of mentionsOf(contract, contract.preset.body.message)) {
    const kinds = leaksIn(text);
    if (kinds.length === 0) continue;
    yield {
      at,
      subject: kinds.join(', '),
      message: `The example's message holds ${series(kinds)}. Take it out, and keep such detail in the server's logs.`,
      uses,
    };
  }

  const found = Array.from({ length: DEPTH }, () => new Map<Part | Shape, Node[]>());
  const internalFields = (shape: Shape | undefined, depth: number): Node[] => {
    const known = found[depth];
    if (!shape || !known) return [];
    const inPart = (part: Part) => [
      ...['items', 'additionalProperties'].flatMap((keyword) => internalFields(part.below(keyword), depth + 1)),
      ...keysOf(part.properties).flatMap((name) => {
        const field = slot(part.properties as Node, name);
        const isInternal = INTERNAL_FIELDS.has(name.replace(/[^a-z]/gi, '').toLowerCase());
        return isInternal && field.value !== false ? field : internalFields(part.property(name), depth + 1);
      }),
    ];
    return remember(known, shape, () => [
      ...new Set(shape.allParts.flatMap((part) => remember(known, part, () => inPart(part)))),
    ]);
  };
  for (const { bodies, errorAnswers: uses } of contract.errorResponses) {
    for (const at of bodies.flatMap(({ schema }) => internalFields(schema?.root, 0))) {
      const message = `The error schema declares ${quote(String(at.key))}, which would show internals to clients. Remove the field, and log that detail instead.`;
      yield { at, subject: '', message, uses };
    }
  }
}
