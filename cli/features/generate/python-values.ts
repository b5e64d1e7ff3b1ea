// The Python types of the entries' fields and parameters: for a type checker, and as data for the checks at run time.
import { pascalCase } from '../../project/generated-code/constants.ts';
import { entryIdentifiers, identifiersOf } from '../../project/generated-code/identifiers.ts';
import type { PropertyModel, ValueModel, ValueType } from '../../project/generated-code/value-type.ts';
import type { EntryModel, GenerationModel } from './model.ts';
import { block, escaped, LONE_SURROGATE, literal, nameType } from './python-syntax.ts';

export interface ValueTypes {
  /** The `TypedDict` declarations, each after those that it uses. */
  readonly declarations: readonly string[];
  /** By error name, the type and any default of the `values` argument. */
  readonly arguments: ReadonlyMap<string, string>;
  /** The declaration of `AnyKnownError`. */
  readonly knownErrors: string;
  readonly hasFields: boolean;
}

const SCALARS = { string: 'str', integer: 'int', number: 'float', boolean: 'bool', any: 'object' };

/** Python's lower-case keywords, and the built-in types that a member would hide from the members after it. */
const RESERVED = new Set([
  ...'and as assert async await break class continue def del elif else except finally for from global'.split(' '),
  ...'if import in is lambda nonlocal not or pass raise return try while with yield list dict'.split(' '),
  ...Object.values(SCALARS),
]);

/** ruff rejects "l" as ambiguous, and a name with a capital could hide one of our classes. */
const isAttribute = (name: string) => /^(?!l$)[a-z]\w*$/.test(name) && !RESERVED.has(name);
const isSupplied = ({ type }: ValueModel) => type.kind !== 'const';
const indented = (text: string) => text.replace(/^(?=.)/gm, '    ');

export const needsValues = ({ values }: EntryModel) => values.some((value) => isSupplied(value) && !value.isOptional);

export function valueTypesOf({ errors }: GenerationModel): ValueTypes {
  const prefixes = entryIdentifiers(errors, (words) => pascalCase(words).replace(/^(?![A-Z])/, 'Error'));
  const dicts = new TypedDicts();
  const takers = new Map<string, string>();
  const readers = new Map<string, string>();
  // The entries' own types are named first, so that a nested object can never take one of their names.
  for (const prefix of prefixes.values()) dicts.reserve(`${prefix}Values`, `${prefix}Fields`);
  for (const [entry, prefix] of prefixes) {
    const names = identifiersOf(
      entry.values.map(({ name }) => name),
      pascalCase,
    );
    const members = entry.values.map((value) => ({
      ...value,
      annotation: dicts.annotation(value.type, `${prefix}${names.get(value.name)}`),
    }));
    const supplied = members.filter(isSupplied);
    if (supplied.length > 0) {
      dicts.declare(`${prefix}Values`, supplied, `The values that a server gives for ${entry.name}.`);
      takers.set(entry.name, `${prefix}Values${needsValues(entry) ? '' : ' | None = None'}`);
    }
    const fields = members.filter(({ isField }) => isField).map((member) => ({ ...member, isOptional: true }));
    if (fields.length > 0) {
      dicts.declare(`${prefix}Fields`, fields, `The fields that a client can find in ${entry.name}.`);
      readers.set(entry.name, `${prefix}Fields`);
    }
  }
  return {
    declarations: dicts.declarations,
    arguments: takers,
    knownErrors: knownErrorUnion(errors, readers),
    hasFields: readers.size > 0,
  };
}

/** A union whose members differ in `name`, so that a comparison of the name narrows the type of `values`. */
function knownErrorUnion(errors: readonly EntryModel[], readers: ReadonlyMap<string, string>): string {
  const plain = 'AnyKnownError: TypeAlias = KnownError';
  if (readers.size === 0) return plain;
  const classes = new Map<string, string[]>();
  for (const [name, fields] of readers)
    classes.set(`_With${fields}`, [`name: Literal[${literal(name)}]`, `values: ${fields} = field(init=False)`]);
  const others = errors.map(({ name }) => name).filter((name) => !readers.has(name));
  if (others.length > 0) classes.set('_WithoutFields', [`name: ${nameType(others)}`]);
  const declarations = [...classes].map(
    ([name, members]) => `@dataclass(frozen=True)\nclass ${name}(KnownError):\n${indented(members.join('\n'))}`,
  );
  const union = `AnyKnownError: TypeAlias = (\n${indented([...classes.keys()].join('\n| '))}\n)`;
  const summary = '"""A KnownError. Compare its name, and a type checker knows its values."""';
  return `if TYPE_CHECKING:\n\n${indented([...declarations, `${union}\n${summary}`].join('\n\n'))}\nelse:\n    ${plain}`;
}

interface Member extends PropertyModel {
  readonly annotation: string;
}

/** Collects `TypedDict` declarations. */
class TypedDicts {
  readonly declarations: string[] = [];
  readonly #taken = new Set<string>();

  reserve(...names: string[]): void {
    for (const name of names) this.#taken.add(name);
  }

  /** Returns the annotation of a type, and declares the objects in it under names that start with `prefix`. */
  annotation(type: ValueType, prefix: string): string {
    switch (type.kind) {
      case 'enum':
        return literalType(type.values) ?? SCALARS[type.base];
      case 'const':
        return literalType([type.value]) ?? this.annotation(type.base, prefix);
      case 'nullable':
        return `${this.annotation(type.type, prefix)} | None`;
      case 'array':
        return `list[${this.#element(type.items, prefix)}]`;
      case 'map':
        return `dict[str, ${this.#element(type.values, prefix)}]`;
      case 'object':
        return this.#object(type.properties, prefix);
      default:
        return SCALARS[type.kind];
    }
  }

  /** Python 3.10 has no `NotRequired`, so the required and the optional members are declared apart. */
  declare(name: string, members: readonly Member[], summary?: string): void {
    const required = members.filter(({ isOptional }) => !isOptional);
    const optional = members.filter(({ isOptional }) => isOptional);
    const groups = Object.entries({ Required: required, Optional: optional }).filter(([, group]) => group.length > 0);
    const isPlain = members.every((member) => isAttribute(member.name));
    const own = isPlain ? groups.pop()?.[1] : undefined;
    const bases = groups.map(([prefix, group]) => {
      const base = `_${prefix}${name}`;
      this.declarations.push(isPlain ? classOf(base, [], group) : callOf(base, group));
      return base;
    });
    this.declarations.push(classOf(name, bases, own ?? [], summary));
  }

  /** A list is invariant, so `list[object]` would reject a `list[str]`. */
  #element(type: ValueType, prefix: string): string {
    return type.kind === 'any' ? 'Any' : this.annotation(type, prefix);
  }

  #object(properties: readonly PropertyModel[], prefix: string): string {
    let name = `${prefix}Dict`;
    for (let count = 2; this.#taken.has(name) || name === 'TypedDict'; count++) name = `${prefix}Dict${count}`;
    this.reserve(name);
    const names = identifiersOf(
      properties.map((property) => property.name),
      pascalCase,
    );
    const members = properties.map((property) => ({
      ...property,
      annotation: this.annotation(property.type, `${prefix}${names.get(property.name)}`),
    }));
    this.declare(name, members);
    return name;
  }
}

const totality = ([first]: readonly Member[]) => (first?.isOptional ? ', total=False' : '');
const docstring = (text: string | undefined) => (text?.trim() ? [`"""${escaped(text.trim())}"""`] : []);

function classOf(name: string, bases: readonly string[], members: readonly Member[], summary?: string): string {
  const lines = members.flatMap((member) => [`${member.name}: ${member.annotation}`, ...docstring(member.description)]);
  const body = [...docstring(summary), lines.join('\n')].filter(Boolean).join('\n\n') || 'pass';
  return `class ${name}(${bases.join(', ') || 'TypedDict'}${totality(members)}):\n${indented(body)}`;
}

/** The functional syntax, which takes any key. */
function callOf(name: string, members: readonly Member[]): string {
  const items = members.map((member) => `${literal(member.name)}: ${member.annotation}`);
  return `${name} = TypedDict("${name}", ${block('{', items, '}')}${totality(members)})`;
}

/** Returns undefined if `Literal` cannot hold one of the values, such as a fraction. */
function literalType(values: readonly unknown[]): string | undefined {
  const isAllowed = (value: unknown) =>
    typeof value === 'string'
      ? !value.match(LONE_SURROGATE)
      : value === null || typeof value === 'boolean' || Number.isSafeInteger(value);
  return values.every(isAllowed) ? `Literal[${values.map(literal).join(', ')}]` : undefined;
}

/** Writes a `_Value` of the runtime. */
export function runtimeValue(value: PropertyModel | ValueModel): string {
  const isOwn = 'isField' in value;
  const options = [
    value.isOptional && 'is_optional=True',
    isOwn && !value.isField && 'is_parameter=True',
    isOwn && !isSupplied(value) && 'is_constant=True',
  ];
  return `_Value(${[literal(value.name), runtimeType(value.type), ...options].filter(Boolean).join(', ')})`;
}

function runtimeType(type: ValueType, ...options: string[]): string {
  const call = (...own: string[]) => `_Type(${[literal(type.kind), ...own, ...options].join(', ')})`;
  switch (type.kind) {
    case 'enum':
      return runtimeType({ kind: type.base }, `choices=${literal(type.values)}`, ...options);
    case 'const':
      return runtimeType(type.base, `choices=${literal([type.value])}`, ...options);
    case 'nullable':
      return runtimeType(type.type, ...options, 'is_nullable=True');
    case 'array':
      return call(`items=${runtimeType(type.items)}`);
    case 'map':
      return call(`items=${runtimeType(type.values)}`);
    case 'object':
      return call(block('members=(', type.properties.map(runtimeValue), ')'));
    default:
      return call();
  }
}
