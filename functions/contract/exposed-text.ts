// Collects the text that error responses show to clients, so that rules can search it for leaks.
import { LIMITS } from '../document/limits.ts';
import { child, elements, isMapping, keysOf, type Node, slot } from '../document/node.ts';
import { remember } from '../remember.ts';
import { placeIn, readExample } from './examples.ts';
import { TYPES } from './json-types.ts';
import type { Example, Response } from './model.ts';
import type { Keywords, Shape } from './shape.ts';

/**
 * A text that an error shows to clients. Without `text`, it is a field whose name reveals internals, such as `stack`.
 */
export interface Exposed {
  readonly at: Node;
  readonly name: string;
  readonly text?: string;
  /** True if a schema declares the field, as opposed to an example showing it. */
  readonly declared?: boolean;
}

/** `stackEntries` is the stack trace in Google's `google.rpc.DebugInfo`. */
const INTERNAL_FIELDS = new Set(['stack', 'stacktrace', 'stackentries', 'exception', 'sql']);

/**
 * This reaches `errors[].details[].debug.stack`. Deeper fields are usually the API's own resources, where "stack" is
 * harmless.
 */
const DEPTH = 6;

export const isInternal = (name: string) => INTERNAL_FIELDS.has(name.replace(/[^a-z]/gi, '').toLowerCase());

/**
 * Whether a value names a part of the request, as `field: transfer.internal` does, and only looks like a host or a
 * file.
 */
function pointsAtInput(name: string, text: string): boolean {
  return (
    /^(?:fields?|pointer|path|instance|param(?:eter)?|property|target|loc(?:ation)?)$/i.test(name) &&
    /^(?!\/(?:var|etc|usr|opt|srv|tmp|mnt|proc|home|root|run\/secrets)\/)[a-z/#$][\w/.[\]#$-]{0,200}$/.test(text) &&
    !/\.(?:[cm]?js|ts|py|rb|php|java|go)$|^\/.*\.(?:conf|ini|env|ya?ml|properties|pem|log|db|sql|sh|jar)$/.test(text)
  );
}

/** Fields that name a part of the request. `path` is not among them, because file system errors have one too. */
const POINTER_FIELD =
  /^(?:\w*pointers?|(?:instance|data|schema|property|field|json)_?path|(?:instance|keyword)_?location|fields?|property|param(?:eter)?)$/i;

/** Whether a field holds a JSON Pointer, such as `/home/address/zip`. One that ends in an extension is taken for a file. */
export function isJsonPointer(name: string, text: string): boolean {
  return POINTER_FIELD.test(name) && /^\/\S*$/.test(text) && !/\.[a-z]\w{0,9}$/i.test(text);
}

/** What to do with a `debug` object: leave it out, search it like any other, or report it as an internal field. */
export type DebugPolicy = 'skip' | 'search' | 'report';

/**
 * Returns every text and internal field in an example. By default it skips `debug` objects, because an example may show
 * the response to a request that asked for one. A field for which `isDeclared` is true is not internal, whatever its
 * name, but its text is still returned.
 */
export function exposedIn(
  example: Example,
  owner = 'text',
  debug: DebugPolicy = 'skip',
  isDeclared: (field: Node) => boolean = () => false,
): Exposed[] {
  const found: Exposed[] = [];
  const visit = (node: Node, name: string, depth: number): void => {
    if (typeof node.value === 'string' && !pointsAtInput(name, node.value))
      found.push({ at: placeIn(example, node), name, text: node.value });
    if (depth > LIMITS.nesting) return;
    for (const element of elements(node)) visit(element, name, depth + 1);
    for (const key of keysOf(node)) {
      const value = child(node, key) as Node;
      const isDebug = key === 'debug' && isMapping(value.value) && !isDeclared(slot(node, key));
      if (isDebug && debug === 'skip') continue;
      const isField = depth < DEPTH && (isDebug ? debug === 'report' : isInternal(key) && !isDeclared(slot(node, key)));
      if (isField) found.push({ at: placeIn(example, slot(node, key)), name: key });
      if (!isField || (isMapping(value.value) && !isDebug)) visit(value, key, depth + 1);
    }
  };
  visit(example.data, owner, 0);
  return found;
}

/** Returns the values of these fields in the response's `otherExamples`. A plain-text body counts as a message. */
export function otherTextsOf({ otherExamples }: Response, fields: readonly string[]): (Exposed & { text: string })[] {
  return otherExamples
    .flatMap((example) => exposedIn(example))
    .flatMap(({ at, name, text }) =>
      text !== undefined && (name === 'text' || fields.includes(name)) ? { at, name, text } : [],
    );
}

/**
 * Returns a cached function that finds what a schema exposes: the internal fields that it declares, and those texts of
 * its examples and `message` enums that pass `keep`. The fields named in `declared` are not internal.
 */
export function exposedBySchema(
  keep: (exposed: Exposed) => boolean,
  declared: readonly string[] = [],
): (root: Shape) => Exposed[] {
  const known = new Map<string, Map<Keywords | Shape, Exposed[]>>();
  const inShape = (shape: Shape | undefined, name: string, depth: number, inDebug: boolean): Exposed[] => {
    if (!shape || depth >= DEPTH) return [];
    const cache = remember(known, `${depth} ${inDebug} ${name}`, () => new Map<Keywords | Shape, Exposed[]>());
    const inPart = (part: Keywords): Exposed[] => [
      ...(inDebug ? [] : [...((/^message$/i.test(name) && part.values) || []), ...part.examples])
        .flatMap((value) => exposedIn(readExample(value), name, 'skip', ({ key }) => declared.includes(String(key))))
        .filter(keep),
      ...[part.items(), part.below('additionalProperties')].flatMap((below) =>
        inShape(below, name, depth + 1, inDebug),
      ),
      ...keysOf(part.properties).flatMap((key) => {
        const at = slot(part.properties as Node, key);
        if (isInternal(key) && !declared.includes(key) && at.value !== false) return { at, name: key, declared: true };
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
