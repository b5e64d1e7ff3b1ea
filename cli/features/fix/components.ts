import { isDeepStrictEqual } from 'node:util';
import type { Contract } from '../../../functions/contract/model.ts';
import {
  addressOf,
  child,
  isMapping,
  keysOf,
  type Mapping,
  type Node,
  rootOf,
  type Source,
  slot,
} from '../../../functions/document/node.ts';
import type { Edit } from '../../engine/finding.ts';
import type { EditMaker } from './edit-maker.ts';
import { type MayRefer, refTo } from './refs.ts';

/** A value to write, with the edits that create the components that it refers to. */
export interface Draft {
  readonly value: Mapping;
  readonly componentEdits: readonly Edit[];
}

interface NewComponent extends Draft {
  /** The response that it is a copy of. Rival copies, from several findings, take the same name. */
  readonly original?: Node;
}

type Kind = 'schemas' | 'responses';

/** Finds a contract's maps of named schemas and responses, and adds to them. */
export class Components {
  private readonly created = new Map<string, NewComponent>();

  constructor(
    private readonly contract: Contract,
    private readonly editor: EditMaker,
    private readonly mayRefer: MayRefer,
  ) {}

  /** The map in this file, behind any `$ref`. It may not be written yet. */
  mapOf(kind: Kind, source: Source): Node {
    const { version, references } = this.contract;
    const keys = version === 2 ? [kind === 'schemas' ? 'definitions' : kind] : ['components', kind];
    return keys.reduce((at, key) => references.follow(slot(at, key)), rootOf(source));
  }

  named(kind: Kind, source: Source): Node[] {
    const map = this.mapOf(kind, source);
    return keysOf(map).flatMap((name) => child(map, name) ?? []);
  }

  /** Where a new component for this file goes: to the contract's own, or else to those that the file has. */
  sectionFor(kind: Kind, from: Source): Node | undefined {
    const { root } = this.contract;
    const hasOwn = (['schemas', 'responses'] as const).some((any) => isMapping(this.mapOf(any, from).value));
    const isDocument = hasOwn && (this.contract.version !== 2 || isMapping(this.mapOf('schemas', from).value));
    return [root.source, ...(isDocument ? [from] : [])]
      .map((source) => this.mapOf(kind, source))
      .find((map) => this.mayRefer(from, map.source) && this.insert(map, {}, ''));
  }

  /** A `$ref` to the draft as a member of `map`, under the first of the names that is free or holds the same. */
  place(map: Node, names: readonly string[], draft: NewComponent, from: Source): Draft | undefined {
    const at = this.slotFor(map, names, draft);
    const creates = addressOf(at);
    const edits = at.value === undefined ? this.insert(map, draft.value, String(at.key)) : [];
    if (!edits) return undefined;
    this.created.set(creates, draft);
    return {
      value: { $ref: refTo(at, from) },
      componentEdits: [...draft.componentEdits, ...edits.map((edit) => ({ ...edit, creates }))],
    };
  }

  private slotFor(map: Node, names: readonly string[], { value, original }: NewComponent): Node {
    for (let index = 0; ; index++) {
      const at = slot(map, names[index] ?? `${names.at(-1)}_${index - names.length + 2}`);
      const holder =
        at.value === undefined ? this.created.get(addressOf(at)) : { value: at.value, original: undefined };
      if (!holder || (original && holder.original === original) || isDeepStrictEqual(holder.value, value)) return at;
    }
  }

  /** Also writes the mappings above it that are not there. */
  private insert(map: Node, value: Mapping, name: string): readonly Edit[] | undefined {
    if (map.value !== undefined) return this.editor.add(map, { [name]: value });
    return map.parent && this.insert(map.parent, { [name]: value }, String(map.key));
  }
}
