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
import type { EditMaker } from '../../engine/edit-maker.ts';
import type { Edit } from '../../engine/finding.ts';
import { type MayRefer, refTo } from '../../engine/refs.ts';

/** A value to write, with the edits that create the components that it refers to. */
export interface Draft {
  readonly value: Mapping;
  readonly componentEdits: readonly Edit[];
}

interface NewComponent extends Draft {
  /** The response that this component copies. Several findings may each plan a copy of it, and all get one name. */
  readonly original?: Node;
}

type ComponentKind = 'schemas' | 'responses';

/** Finds a contract's maps of named schemas and responses, and adds to them. */
export class Components {
  private readonly created = new Map<string, NewComponent>();

  constructor(
    private readonly contract: Contract,
    private readonly editor: EditMaker,
    private readonly mayRefer: MayRefer,
  ) {}

  /**
   * Returns a file's map of schemas or responses, following any `$ref`. Its value is undefined if it does not exist.
   */
  mapOf(kind: ComponentKind, source: Source): Node {
    const { version, references } = this.contract;
    const keys = version === 2 ? [kind === 'schemas' ? 'definitions' : kind] : ['components', kind];
    return keys.reduce((at, key) => references.follow(slot(at, key)), rootOf(source));
  }

  named(kind: ComponentKind, source: Source): Node[] {
    const map = this.mapOf(kind, source);
    return keysOf(map).flatMap((name) => child(map, name) ?? []);
  }

  /**
   * Chooses the map for a new component that the file `from` will refer to. The map in the contract's root file is
   * preferred. If `from` may not refer to that, its own map is used, provided that it already has components.
   */
  sectionFor(kind: ComponentKind, from: Source): Node | undefined {
    const { root } = this.contract;
    const hasOwn = (['schemas', 'responses'] as const).some((any) => isMapping(this.mapOf(any, from).value));
    const isDocument = hasOwn && (this.contract.version !== 2 || isMapping(this.mapOf('schemas', from).value));
    return [root.source, ...(isDocument ? [from] : [])]
      .map((source) => this.mapOf(kind, source))
      .find((map) => this.mayRefer(from, map.source) && this.insert(map, {}, ''));
  }

  /**
   * Adds a component to `map`, and returns a `$ref` to it together with the edits that create it. It takes the first of
   * `names` that is unused or already holds an equal value, and then tries `Name_2`, `Name_3` and so on.
   */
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

  /** Adds a member to `map`, and creates any missing parents, such as `components`. */
  private insert(map: Node, value: Mapping, name: string): readonly Edit[] | undefined {
    if (map.value !== undefined) return this.editor.add(map, { [name]: value });
    return map.parent && this.insert(map.parent, { [name]: value }, String(map.key));
  }
}
