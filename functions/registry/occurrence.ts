import type { Mapping } from '../document/node.ts';

/** One place where a contract shows an error: an example, or a schema that stands for that error alone. */
export interface Occurrence {
  /** The reason or, in a standard with one level, the code. */
  readonly name: string;
  readonly code: string | undefined;
  /** The texts at the preset's `message`, `detail` and `docs`. */
  readonly titles: readonly string[];
  readonly details: readonly string[];
  readonly links: readonly string[];
  /** In an example, the members of the object that holds an entry's fields. */
  readonly values?: Mapping;
  /** In a schema, the properties of that object. */
  readonly fields?: ReadonlyMap<string, ShownField>;
}

export interface ShownField {
  /** Absent if a registry cannot describe the property, for example because it has several types. */
  readonly schema: Mapping | undefined;
  readonly isRequired: boolean;
  /** False if it comes from a base schema that other errors share. */
  readonly isOwn: boolean;
  readonly examples: readonly unknown[];
}
