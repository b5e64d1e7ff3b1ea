// A contract names an attached error by a reference to its components. A rename points these at the new entry's.

import { isGeneratedComponents } from '../../../../functions/document/components-marker.ts';
import { child, elements, keysOf, member, type Node, pathOf, rootOf } from '../../../../functions/document/node.ts';
import { isNode, refOf } from '../../../../functions/document/references.ts';
import type { EntryName } from '../../../../functions/registry/registry.ts';
import type { Patch } from '../../../files/edit/splice.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import type { Components, Section } from '../../../project/components/components.ts';
import type { OpenContract } from './contracts.ts';
import type { Subject } from './uses.ts';

/** A `$ref`, or a value of a discriminator's mapping, that leads to a generated component or into it. */
export interface ComponentReference {
  readonly file: ParsedFile;
  /** The string. */
  readonly at: Node;
  readonly section: Section;
  readonly component: string;
  readonly componentsFile: string;
}

/** Whether `registry generate` wrote the file that holds this node. */
export function isInComponents({ source }: Node): boolean {
  return isGeneratedComponents(source);
}

/** Whether renaming the subject changes this entry. Renaming a code changes each of its reasons. */
export function isRenamed({ code, reason }: EntryName, { kind, name, under }: Subject): boolean {
  return kind === 'code' ? code === name : reason === name && code === (under ?? code);
}

/**
 * Returns the component that a reference must lead to after the rename, or undefined if there is none. That of another
 * entry can change too, because a new entry may force a suffix on a similar name.
 */
export function successorOf(
  { section, component }: ComponentReference,
  subject: Subject,
  name: string,
  before: Components,
  after: Components,
): string | undefined {
  const old = before.entryOf(component);
  if (!old) return undefined;
  const entries = isRenamed(old, subject)
    ? [{ ...old, [subject.kind]: name }, after.registry.replacementOf(old.code, old.reason)]
    : [old];
  const names = entries.map((entry) => entry && after.namesOf(entry, old.status)).find(Boolean);
  return { schemas: names?.schema, examples: names?.example, responses: names?.response }[section];
}

export function componentReferencesIn({ contract, files }: OpenContract): ComponentReference[] {
  const parsed = [...files.parsed.values()];
  const written = parsed.filter(({ source }) => !isInComponents(rootOf(source)));
  if (written.length === parsed.length) return [];
  return written.flatMap((file) =>
    referencesUnder(rootOf(file.source)).flatMap((at) => {
      const target = contract.references.resolve(at.parent as Node, at.value as string);
      if (!isNode(target) || !isInComponents(target)) return [];
      const [, section, component] = pathOf(target) as [string, Section?, string?];
      return section && component ? { file, at, section, component, componentsFile: target.source.uri } : [];
    }),
  );
}

/** A collection that YAML aliases repeat is visited once. */
function referencesUnder(root: Node): Node[] {
  const collections = new Map<unknown, Node>([[root.value, root]]);
  const found: Node[] = [];
  for (const node of collections.values()) {
    const isMapping = node.key === 'mapping' && node.parent?.key === 'discriminator';
    for (const at of [...elements(node), ...keysOf(node).flatMap((key) => child(node, key) ?? [])]) {
      if (typeof at.value === 'string' && (isMapping || at.key === '$ref')) found.push(at);
      else if (typeof at.value === 'object' && !collections.has(at.value)) collections.set(at.value, at);
    }
  }
  return found;
}

/**
 * Returns the patches that point a reference at the component `next`. Where the new error is already listed beside the
 * old one, they remove the old one. An example that is named after the old error gets the new name.
 */
export function referencePatches(
  { at, component }: ComponentReference,
  next: string,
  subject: Subject,
  name: string,
): Patch[] {
  const value = withComponent(at.value as string, next);
  const holder = at.parent as Node;
  const { parent } = holder;
  const isExample = parent?.key === 'examples';
  const siblings = isExample ? keysOf(parent).map((key) => child(parent, key)) : elements(parent);
  if (siblings.some((other) => refOf(other) === value)) return [{ path: pathOf(holder), remove: true }];
  const label = isExample && (holder.key === component ? next : holder.key === subject.name && name);
  const isFree = label && member(parent.value, label) === undefined;
  return [{ path: pathOf(at), value }, ...(isFree ? [{ path: pathOf(holder), renameTo: label }] : [])];
}

/** Replaces the name in `errors.openapi.yaml#/components/schemas/Name`, and keeps what follows it. */
function withComponent(ref: string, name: string): string {
  return ref.replace(/(#(?:\/[^/]+){2}\/)[^/]+/, (_, start) => start + name);
}
