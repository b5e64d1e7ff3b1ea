// The identifiers of a generated Go file.
import type { EntryName } from '../../../functions/registry/registry.ts';
import { goConstants, pascalCase } from '../../project/generated-code/constants.ts';
import { identifiersOf } from '../../project/generated-code/identifiers.ts';
import type { CodeModel } from './model.ts';

/** Adding a word here renames the types of an entry that has it. Only constants keep their other spelling. */
const INITIALISMS = new Set(
  `ACL API ASCII CPU CSS CSV DNS EOF GUID HTML HTTP HTTPS ID IP JSON JWT QPS RAM RPC SLA SMTP SQL SSH TCP TLS TTL UDP UI
  UID URI URL UTF UUID VM XML XMPP XSRF XSS`.split(/\s+/),
);

/** Turns `InvalidUrl` into `InvalidURL`, and `UserIds` into `UserIDs`. */
function withInitialisms(identifier: string): string {
  return identifier.replace(/[A-Z][a-z]+/g, (word) => {
    const upper = word.toUpperCase();
    if (INITIALISMS.has(upper)) return upper;
    return word.endsWith('s') && INITIALISMS.has(upper.slice(0, -1)) ? `${upper.slice(0, -1)}s` : word;
  });
}

/** Gives each text a distinct exported identifier. One that would not start with a letter starts with `prefix`. */
export function exportedNames(texts: readonly string[], prefix: string): Map<string, string> {
  return identifiersOf(texts, (words) => withInitialisms(pascalCase(words)).replace(/^(?![A-Z])/, prefix));
}

/** Go's keywords, and the predeclared names that a constructor uses. */
const RESERVED = new Set(
  `break case chan const continue default defer else fallthrough for func go goto if import interface map package range
  return select struct switch type var any string`.split(/\s+/),
);

/** Turns `URLPath` into `urlPath`. A name that is reserved or taken gets a suffix. */
export function parameterName(exported: string, taken: ReadonlySet<string>): string {
  let name = exported.replace(/^[A-Z]+s(?![a-z])|^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
  while (RESERVED.has(name) || name === 'errorMembers' || taken.has(name)) name += 'Value';
  return name;
}

interface Constant {
  readonly identifier: string;
  /** The spelling without initialisms, if it is different. */
  readonly alias: string | undefined;
}

const keyOf = ({ code, reason }: EntryName) => JSON.stringify([code, reason]);

/** The package-level identifiers of one file. */
export class GoNames {
  readonly #constants = new Map<string, Constant>();
  readonly #taken: Set<string>;

  constructor(codes: readonly CodeModel[], runtime: string) {
    const plain = [...goConstants(codes), ...goConstants(codes.flatMap((code) => code.reasons))];
    const fixed = runtime.match(/(?<=^(?:type |func |const |\t(?=\w+ += )))[A-Z]\w*/gm) ?? [];
    this.#taken = new Set([...fixed, ...plain.map(([, identifier]) => identifier)]);
    for (const [entry, spelling] of plain) {
      const wanted = withInitialisms(spelling);
      const constant = this.#taken.has(wanted)
        ? { identifier: spelling, alias: undefined }
        : { identifier: this.reserve(wanted), alias: spelling };
      this.#constants.set(keyOf(entry), constant);
    }
  }

  constantOf(entry: EntryName): Constant {
    return this.#constants.get(keyOf(entry)) as Constant;
  }

  /** Returns an identifier that nothing else in the file has: this one if it is free, or else one with a number. */
  reserve(wanted: string): string {
    let identifier = wanted;
    for (let number = 2; this.#taken.has(identifier); number++) identifier = `${wanted}${number}`;
    this.#taken.add(identifier);
    return identifier;
  }
}
