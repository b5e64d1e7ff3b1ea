import type { RulesetFunctionContext } from '@stoplight/spectral-core';
import type { Path } from '../document/node.ts';

export type SpectralDocument = RulesetFunctionContext['document'];

export interface Placement {
  document: SpectralDocument;
  path: Path;
  missingPropertyPath?: Path;
}

/** The parts of Spectral's document inventory that are used here. The parity tests hold them to core 1.19 and the current one. */
export interface Inventory {
  readonly document: SpectralDocument;
  readonly referencedDocuments: Record<string, SpectralDocument | undefined>;
  readonly resolver?: { resolve(data: unknown, options: object): Promise<unknown> };
  readonly parseResolveResult?: unknown;
  findAssociatedItemForPath(path: Path, resolved: boolean): Placement | null;
}

const TICKET = '\0guardia';

/**
 * Spectral places a finding by mapping its path through the resolved copy, which has lost `$ref` siblings, cycles and
 * the line between an operation and its shared response. This has the inventory accept tickets in place of paths, so
 * that a finding lands on exactly the file and path that the rule chose. Other rules' paths pass through untouched.
 */
export function issueTickets(inventory: Inventory): (placement: Placement) => string[] {
  const placements: Placement[] = [];
  // Two copies of this ruleset in one run each wrap the method; a ticket is honoured by the copy that issued it.
  const issuer = String(Math.random());
  const find = inventory.findAssociatedItemForPath.bind(inventory);
  inventory.findAssociatedItemForPath = (path, resolved) =>
    path[0] === TICKET && path[1] === issuer ? (placements[Number(path[2])] as Placement) : find(path, resolved);
  return (placement) => [TICKET, issuer, String(placements.push(placement) - 1)];
}

/** Spectral fills in `{{name}}` and evaluates `#{{code}}` in a message. Each doubled brace becomes an expression that gives a brace. */
export function asLiteral(message: string): string {
  return message.replace(/\{{2,}/g, (braces) => `#{{"${braces}"}}`);
}
