// Adds errors to a Response Object, and removes them. It works on plain data; attach.ts turns the result into edits.
import { isDeepStrictEqual } from 'node:util';
import { essenceOf, jsonTypesAmong } from '../../../functions/document/media-type.ts';
import { isMapping, type Mapping, member, type Source } from '../../../functions/document/node.ts';
import { decodePercent, resolveUri } from '../../../functions/document/uri.ts';
import type { EntryName } from '../../../functions/registry/registry.ts';
import { fileRef } from '../../engine/refs.ts';
import { type Components, refsInto } from './components.ts';

/** Says why a response cannot be changed, in a clause about its operation. */
export class Refusal extends Error {}

export function isSameEntry(left: EntryName, right: EntryName): boolean {
  return left.code === right.code && left.reason === right.reason;
}

const isAmong = (entry: EntryName, entries: readonly EntryName[]) => entries.some((one) => isSameEntry(one, entry));

function withMembers(old: Mapping, members: Mapping): Mapping {
  return Object.fromEntries(Object.entries({ ...old, ...members }).filter(([, value]) => value !== undefined));
}

function unlessEmpty(entries: readonly (readonly [string, unknown])[]): Mapping | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function mappingAt(owner: Mapping, key: string): Mapping {
  const value = member(owner, key) ?? {};
  if (isMapping(value) && typeof value.$ref !== 'string') return value;
  throw new Refusal(`"${key}" in its response is ${isMapping(value) ? 'a $ref. Write it in place' : 'not a mapping'}`);
}

/** The responses of one status, as they are written in one file. */
export class AttachedResponses {
  /** How the file refers to the components. Once we have seen it do so, we keep its spelling. */
  private uri: string;

  constructor(
    private readonly components: Components,
    private readonly file: string,
    private readonly source: Source,
    private readonly status: string,
  ) {
    this.uri = fileRef(file, source);
  }

  /** Returns the errors whose components a value refers to, in order. */
  entriesIn(value: unknown): EntryName[] {
    const found = new Set<EntryName>();
    const seen = new Set<unknown>();
    const visit = (part: unknown): void => {
      if (typeof part !== 'object' || part === null || seen.has(part)) return;
      seen.add(part);
      const entry = this.entryAt(part);
      if (entry) found.add(entry);
      for (const inner of Object.values(part)) visit(inner);
    };
    visit(value);
    return [...found];
  }

  with(old: Mapping | undefined, entries: readonly EntryName[]): Mapping {
    if (!old) return this.responseFor(entries);
    const attached = this.entriesIn(old);
    const added = entries.filter((entry) => !isAmong(entry, attached));
    const all = [...attached, ...added];
    const { $ref, ...siblings } = old;
    if ($ref !== undefined) {
      if (attached.length === 0) throw new Refusal(`its ${this.status} response is not that of a ${this.status} error`);
      return { ...this.expanded(all), ...siblings };
    }
    const content = mappingAt(old, 'content');
    const wanted = this.components.preset.body.mediaType;
    const types = jsonTypesAmong(Object.keys(content), wanted).filter(
      (type) => wanted === undefined || essenceOf(type) === essenceOf(wanted),
    );
    const bodies = (types.length > 0 ? types : [this.components.mediaType]).map((type) => [
      type,
      this.bodyWith(mappingAt(content, type), added),
    ]);
    return withMembers(old, {
      description: old.description ?? this.expanded(all).description,
      headers: this.headersOf(old, attached, all, !this.isGeneratedContent(old, attached)),
      content: { ...content, ...Object.fromEntries(bodies) },
    });
  }

  /** Returns undefined if nothing of the response is left. */
  without(old: Mapping, entries: readonly EntryName[]): Mapping | undefined {
    const attached = this.entriesIn(old);
    const kept = attached.filter((entry) => !isAmong(entry, entries));
    if (old.$ref !== undefined || isDeepStrictEqual(old, this.expanded(attached)))
      return kept.length > 0 ? this.responseFor(kept) : undefined;
    const content = mappingAt(old, 'content');
    const bodies = Object.entries(content).flatMap(([type, body]) => {
      if (!this.entriesIn(body).some((entry) => isAmong(entry, entries))) return [[type, body] as const];
      const rest = this.bodyWithout(mappingAt(content, type), entries);
      return Object.keys(rest).length > 0 ? [[type, rest] as const] : [];
    });
    const next = withMembers(old, {
      headers: this.headersOf(old, attached, kept, !this.isGeneratedContent(old, attached)),
      content: unlessEmpty(bodies),
    });
    if (this.entriesIn(next).some((entry) => isAmong(entry, entries)))
      throw new Refusal(`a schema of your own in its ${this.status} response uses the error. Remove it by hand`);
    return next;
  }

  private entryAt(holder: unknown): EntryName | undefined {
    const ref = member(holder, '$ref');
    const [, uri, name] = (typeof ref === 'string' && /^([^#]+)#\/components\/\w+\/([^/]+)$/.exec(ref)) || [];
    if (!uri || !name || resolveUri(this.source.uri, decodePercent(uri)) !== this.file) return undefined;
    this.uri = uri;
    const entry = this.components.entryOf(name);
    return entry && this.components.namesOf(entry, this.status) ? entry : undefined;
  }

  private responseFor(entries: readonly EntryName[]): Mapping {
    return this.components.responseFor(entries, this.status, refsInto(this.uri));
  }

  private expanded(entries: readonly EntryName[]): Mapping {
    return this.components.expandedResponseFor(entries, this.status, refsInto(this.uri));
  }

  private bodyFor(entries: readonly EntryName[]): Mapping {
    return member(this.expanded(entries).content, this.components.mediaType) as Mapping;
  }

  /** Whether a schema is exactly the one that we would write for the errors that it refers to. */
  private isGenerated(schema: unknown): boolean {
    const entries = this.entriesIn(schema);
    return entries.length > 0 && isDeepStrictEqual(schema, this.bodyFor(entries).schema);
  }

  private isGeneratedContent({ content }: Mapping, attached: readonly EntryName[]): boolean {
    const bodies = Object.values(content ?? {});
    return (
      bodies.length === 0 || (attached.length > 0 && bodies.every((body) => this.isGenerated(member(body, 'schema'))))
    );
  }

  /** Keeps the user's headers, and updates those that came with the errors. */
  private headersOf(
    response: Mapping,
    before: readonly EntryName[],
    after: readonly EntryName[],
    hasOtherErrors: boolean,
  ): unknown {
    const required = this.components.preset.requiredHeaders[this.status] ?? [];
    const generatedFor = (entries: readonly EntryName[]) =>
      Object.entries((entries.length > 0 && this.expanded(entries).headers) || {}).map(
        ([name, header]): [string, unknown] =>
          // We do not know that the response's other errors send the header too.
          hasOtherErrors && !required.includes(name)
            ? [name, withMembers(header as Mapping, { required: undefined })]
            : [name, header],
      );
    const [old, next] = [new Map(generatedFor(before)), new Map(generatedFor(after))];
    if (old.size + next.size === 0) return response.headers;
    const kept = Object.entries(mappingAt(response, 'headers')).flatMap(([name, header]): [string, unknown][] => {
      if (!isDeepStrictEqual(header, old.get(name))) return [[name, header]];
      return next.has(name) || required.includes(name) ? [[name, next.get(name) ?? header]] : [];
    });
    const names = new Set(kept.map(([name]) => name.toLowerCase()));
    return unlessEmpty([...kept, ...[...next].filter(([name]) => !names.has(name.toLowerCase()))]);
  }

  private bodyWith(old: Mapping, added: readonly EntryName[]): Mapping {
    const examples = new Map(Object.entries(mappingAt(old, 'examples')));
    const fresh = Object.entries(this.bodyFor(added).examples ?? {});
    // A schema for only the new errors would rule out those that the examples show.
    const staysOpen = !old.schema && (old.example !== undefined || examples.size > 0);
    if (staysOpen && fresh.length < added.length)
      throw new Refusal(`its ${this.status} response has examples and no schema. Give it a schema first`);
    const schema = staysOpen ? old.schema : this.schemaWith(old.schema, added);
    if (fresh.length === 0) return withMembers(old, { schema });
    // OpenAPI forbids `example` beside `examples`.
    const moved = old.example === undefined ? [] : [['example', { value: old.example }] as const];
    for (const [name, example] of [...moved, ...fresh]) {
      let free = name;
      for (let suffix = 2; examples.has(free); suffix++) free = `${name}_${suffix}`;
      examples.set(free, example);
    }
    return withMembers(old, { schema, example: undefined, examples: Object.fromEntries(examples) });
  }

  /** A schema of the user's may accept the new errors too, so it is joined with `anyOf`: `oneOf` would reject them. */
  private schemaWith(old: unknown, added: readonly EntryName[]): unknown {
    if (!old || this.isGenerated(old)) return this.bodyFor([...this.entriesIn(old), ...added]).schema;
    const { anyOf } = old as Mapping;
    if (!Array.isArray(anyOf) || Object.keys(old).length > 1) return { anyOf: [old, this.bodyFor(added).schema] };
    const index = anyOf.findIndex((branch) => this.isGenerated(branch));
    const grown = this.schemaWith(anyOf[index], added);
    return { anyOf: index < 0 ? [...anyOf, grown] : anyOf.map((branch, at) => (at === index ? grown : branch)) };
  }

  private bodyWithout(old: Mapping, entries: readonly EntryName[]): Mapping {
    const examples = Object.entries(mappingAt(old, 'examples')).filter(([, example]) => {
      const entry = this.entryAt(example);
      return !entry || !isAmong(entry, entries);
    });
    return withMembers(old, { schema: this.schemaWithout(old.schema, entries), examples: unlessEmpty(examples) });
  }

  private schemaWithout(old: unknown, entries: readonly EntryName[]): unknown {
    if (this.isGenerated(old)) {
      const kept = this.entriesIn(old).filter((entry) => !isAmong(entry, entries));
      return kept.length > 0 ? this.bodyFor(kept).schema : undefined;
    }
    const key = ['anyOf', 'oneOf'].find((keyword) => Array.isArray(member(old, keyword)));
    if (!key || !isMapping(old) || old.discriminator) return old;
    const branches = (old[key] as unknown[]).flatMap((branch) => this.schemaWithout(branch, entries) ?? []);
    // A last branch that is more than a `$ref` stays in its list, because rewriting it would lose its comments.
    const isRef = branches.length === 1 && member(branches[0], '$ref') !== undefined;
    if (isRef && Object.keys(old).length === 1) return branches[0];
    return branches.length > 0 ? { ...old, [key]: branches } : undefined;
  }
}
