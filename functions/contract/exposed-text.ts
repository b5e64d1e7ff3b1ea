import { LIMITS } from '../document/limits.ts';
import { child, elements, isMapping, keysOf, type Node, slot } from '../document/node.ts';
import { remember } from '../remember.ts';
import { placeIn, readExample } from './examples.ts';
import { TYPES } from './json-types.ts';
import type { Example, Response } from './model.ts';
import type { Keywords, Shape } from './shape.ts';

/** A text that an error shows to clients, or with no `text` a field whose very name says that it holds internals. */
export interface Exposed {
  readonly at: Node;
  readonly name: string;
  readonly text?: string;
  /** A schema declares the field. */
  readonly declared?: boolean;
}

const INTERNAL_FIELDS = new Set(['stack', 'stacktrace', 'exception', 'sql']);

/** Deep enough for `errors[].details[].debug.stack`. Below that lie the API's own resources, where "stack" is just a word. */
const DEPTH = 6;

const isInternal = (name: string) => INTERNAL_FIELDS.has(name.replace(/[^a-z]/gi, '').toLowerCase());

/** `field: transfer.internal` and `instance: /data/export.csv` name a part of the request, not a host or a file. */
function pointsAtInput(name: string, text: string): boolean {
  return (
    /^(?:fields?|pointer|path|instance|param(?:eter)?|property|target|loc(?:ation)?)$/i.test(name) &&
    /^(?!\/(?:var|etc|usr|opt|srv|tmp|home|root)\/)[a-z/#$][\w/.[\]#$-]{0,200}$/.test(text) &&
    !/\.(?:[cm]?js|ts|py|rb|php|java|go)$/.test(text)
  );
}

/** Every text of an example. The standard allows a `debug` object on request, so that is left out. */
export function exposedIn(example: Example, owner = 'text'): Exposed[] {
  const found: Exposed[] = [];
  const visit = (node: Node, name: string, depth: number): void => {
    if (typeof node.value === 'string' && !pointsAtInput(name, node.value))
      found.push({ at: placeIn(example, node), name, text: node.value });
    if (depth > LIMITS.nesting) return;
    for (const element of elements(node)) visit(element, name, depth + 1);
    for (const key of keysOf(node)) {
      const value = child(node, key) as Node;
      if (key === 'debug' && isMapping(value.value)) continue;
      const isField = depth < DEPTH && isInternal(key);
      if (isField) found.push({ at: placeIn(example, slot(node, key)), name: key });
      if (!isField || isMapping(value.value)) visit(value, key, depth + 1);
    }
  };
  visit(example.data, owner, 0);
  return found;
}

/** Returns the texts of `otherExamples` that stand for one of these fields. A body of plain text counts as a message. */
export function otherTextsOf({ otherExamples }: Response, fields: readonly string[]): (Exposed & { text: string })[] {
  return otherExamples
    .flatMap((example) => exposedIn(example))
    .flatMap(({ at, name, text }) =>
      text !== undefined && (name === 'text' || fields.includes(name)) ? { at, name, text } : [],
    );
}

/** Gives the internal fields that a schema declares, and what its examples and fixed messages show, as far as `keep` wants them. */
export function exposedBySchema(keep: (exposed: Exposed) => boolean): (root: Shape) => Exposed[] {
  const known = new Map<string, Map<Keywords | Shape, Exposed[]>>();
  const inShape = (shape: Shape | undefined, name: string, depth: number, inDebug: boolean): Exposed[] => {
    if (!shape || depth >= DEPTH) return [];
    const cache = remember(known, `${depth} ${inDebug} ${name}`, () => new Map<Keywords | Shape, Exposed[]>());
    const inPart = (part: Keywords): Exposed[] => [
      ...(inDebug ? [] : [...((/^message$/i.test(name) && part.values) || []), ...part.examples])
        .flatMap((value) => exposedIn(readExample(value), name))
        .filter(keep),
      ...[part.items(), part.below('additionalProperties')].flatMap((below) =>
        inShape(below, name, depth + 1, inDebug),
      ),
      ...keysOf(part.properties).flatMap((key) => {
        const at = slot(part.properties as Node, key);
        if (isInternal(key) && at.value !== false) return { at, name: key, declared: true };
        const property = part.property(key);
        return inShape(property, key, depth + 1, inDebug || (key === 'debug' && !property?.is(TYPES.string)));
      }),
    ];
    return remember(cache, shape, () => [
      ...new Set(shape.allParts.flatMap((part) => remember(cache, part, () => inPart(part)))),
    ]);
  };
  return (root) => inShape(root, 'text', 0, false);
}
