import type { RulesetFunctionContext } from '@stoplight/spectral-core';
import type { Range } from '../document/lines.ts';
import type { Path } from '../document/node.ts';

export type SpectralDocument = RulesetFunctionContext['document'] & { readonly input?: unknown };
export type Diagnostic = SpectralDocument['diagnostics'][number];

/** The part of a document that Spectral needs in order to give a finding its file and range. */
export interface LocatedDocument {
  readonly source: string | null;
  readonly data: unknown;
  getRangeForJsonPath(path: Path): Range | undefined;
}

export interface Resolver {
  readonly resolvers?: { readonly file?: { resolve(ref: object, context: unknown): unknown } };
  readonly ctx?: unknown;
  resolve(data: unknown, options: object): Promise<unknown>;
}

export interface SpectralLocation {
  document: LocatedDocument;
  path: Path;
  missingPropertyPath?: Path;
}

/**
 * The internals of Spectral's document inventory that we use. Tests check them against core 1.19 and the current one.
 */
export interface Inventory {
  readonly document: SpectralDocument;
  /** All runs of one resolver share this cache, so a file in it may be out of date. */
  readonly referencedDocuments: Record<string, SpectralDocument | undefined>;
  /** The parser's diagnostics for the referenced files. */
  readonly diagnostics: readonly Diagnostic[];
  /** The references that the resolver could not follow. */
  readonly errors?: readonly Diagnostic[] | null;
  /** Has a node for each file that this run has loaded. */
  readonly graph?: { hasNode(file: string): boolean } | null;
  readonly resolver?: Resolver;
  readonly parseResolveResult?: unknown;
  findAssociatedItemForPath(path: Path, resolved: boolean): SpectralLocation | null;
}

const LOCATION_TOKEN = '\0guardia';

/**
 * Lets a rule report a finding at an exact file and path. Spectral normally maps a path through its resolved copy of
 * the contract, which has lost `$ref` siblings and cycles, and cannot distinguish an operation from its shared
 * response. This patches the inventory to accept a token in place of a path, and returns the function that creates
 * tokens. The paths of other rules are handled as before.
 */
export function installLocationTokens(inventory: Inventory): (location: SpectralLocation) => string[] {
  const locations: SpectralLocation[] = [];
  // If a run has two copies of this ruleset, both patch the method. Each one handles only its own tokens.
  const issuer = String(Math.random());
  const find = inventory.findAssociatedItemForPath.bind(inventory);
  inventory.findAssociatedItemForPath = (path, resolved) =>
    path[0] === LOCATION_TOKEN && path[1] === issuer
      ? (locations[Number(path[2])] as SpectralLocation)
      : find(path, resolved);
  return (location) => [LOCATION_TOKEN, issuer, String(locations.push(location) - 1)];
}

/** Escapes a message, because Spectral would fill in `{{name}}` and evaluate `#{{code}}` in it. */
export function asLiteral(message: string): string {
  return message.replace(/\{{2,}/g, (braces) => `#{{"${braces}"}}`);
}
