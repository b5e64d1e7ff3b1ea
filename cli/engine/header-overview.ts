import { ANY, TYPES } from '../../functions/contract/json-types.ts';
import type { Contract, Response } from '../../functions/contract/model.ts';
import type { Shape } from '../../functions/contract/shape.ts';
import { ShapeReader } from '../../functions/contract/shape-reader.ts';
import { addressOf, child, keysOf, member, type Node } from '../../functions/document/node.ts';
import { HIDDEN } from '../../functions/document/references.ts';

/** What a response promises about one of its headers. */
export interface HeaderOverview {
  readonly name: string;
  readonly required: boolean;
  /** Absent if a broken `$ref` hides its schema. */
  readonly type: HeaderType | undefined;
  /** Where the Header Object is written. */
  readonly origin: string;
  /** Where its schema is written. */
  readonly schemaOrigin: string;
}

/** A header's types, as bit sets of `TYPES`. They never include null, which a header cannot carry. */
export interface HeaderType {
  readonly value: number;
  /** The types of its items. It is 0 if the value cannot be an array. */
  readonly items: number;
}

export const ANY_HEADER_TYPE = ANY & ~TYPES.null;

/** Returns a function that reads the headers of a response, by their names in lower case. */
export function headerReader({
  root,
  references,
  version,
}: Contract): (response: Response) => Map<string, HeaderOverview> {
  let shapes: ShapeReader | undefined;
  const schemaOf = (header: Node): Node | undefined => {
    if (version === 2) return header;
    const content = references.get(header, 'content');
    const holder = content ? references.get(content, keysOf(content)[0] ?? '') : header;
    return child(header, 'schema') ?? (holder === HIDDEN ? HIDDEN : child(holder, 'schema'));
  };

  return (response) => {
    const definitions = new Map<string, HeaderOverview>();
    for (const [key, name] of response.headers ?? []) {
      const header = references.get(references.get(response.node, 'headers'), name);
      if (!header || header === HIDDEN) continue;
      const schema = schemaOf(header);
      shapes ??= ShapeReader.of(root, references, version >= 3.1);
      definitions.set(key, {
        name,
        required: member(header.value, 'required') === true,
        type: schema ? typeOf(shapes.of(schema)) : { value: ANY_HEADER_TYPE, items: ANY_HEADER_TYPE },
        origin: addressOf(header),
        schemaOrigin: addressOf(references.follow(schema) ?? header),
      });
    }
    return definitions;
  };
}

function typeOf(shape: Shape): HeaderType | undefined {
  if (shape.isPartlyHidden) return undefined;
  const value = shape.types & ANY_HEADER_TYPE;
  if ((value & TYPES.array) === 0) return { value, items: 0 };
  const items = shape.items();
  return items.isPartlyHidden ? undefined : { value, items: items.types & ANY_HEADER_TYPE };
}
