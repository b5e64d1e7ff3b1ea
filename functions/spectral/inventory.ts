import type { RulesetFunctionContext } from '@stoplight/spectral-core';
import type { Range } from '../document/lines.ts';
import type { Path } from '../document/node.ts';

export type SpectralDocument = RulesetFunctionContext['document'] & { readonly input?: unknown };
export type Diagnostic = SpectralDocument['diagnostics'][number];

/** All that Spectral asks of the document in which a finding stands. */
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

/** The parts of Spectral's document inventory that are used here. The parity tests hold them to core 1.19 and the current one. */
export interface Inventory {
  readonly document: SpectralDocument;
  /** Shared by all runs of one resolver, so it may hold a file as it once was. */
  readonly referencedDocuments: Record<string, SpectralDocument | undefined>;
  /** What the parser said of the referenced files. */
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
 * Spectral places a finding by mapping its path through the resolved copy, which has lost `$ref` siblings, cycles and
 * the line between an operation and its shared response. This has the inventory accept tickets in place of paths, so
 * that a finding lands on exactly the file and path that the rule chose. Other rules' paths pass through untouched.
 */
export function installLocationTokens(inventory: Inventory): (location: SpectralLocation) => string[] {
  const locations: SpectralLocation[] = [];
  // Two copies of this ruleset in one run each wrap the method; a ticket is honoured by the copy that issued it.
  const issuer = String(Math.random());
  const find = inventory.findAssociatedItemForPath.bind(inventory);
  inventory.findAssociatedItemForPath = (path, resolved) =>
    path[0] === LOCATION_TOKEN && path[1] === issuer
      ? (locations[Number(path[2])] as SpectralLocation)
      : find(path, resolved);
  return (location) => [LOCATION_TOKEN, issuer, String(locations.push(location) - 1)];
}

/** Spectral fills in `{{name}}` and evaluates `#{{code}}` in a message. Each doubled brace becomes an expression that gives a brace. */
export function asLiteral(message: string): string {
  return message.replace(/\{{2,}/g, (braces) => `#{{"${braces}"}}`);
}
