// The Go types of an entry's parameters and fields.
//
// A struct literal may leave out a member, and Go would then send a zero. So what a server sends is an opaque struct
// whose constructor takes every required value. What a client reads is a plain struct.

import type { PropertyModel, ValueType } from '../../project/generated-code/value-type.ts';
import { exportedNames, type GoNames, parameterName } from './go-names.ts';
import { commentOf, literal, nameOf } from './go-syntax.ts';
import type { EntryModel, GenerationModel } from './model.ts';

const SCALARS = { string: 'string', integer: 'int64', number: 'float64', boolean: 'bool', any: 'any' };

/** A server writes a type's `Values`, and a client reads its `Fields`. */
type Side = 'Values' | 'Fields';

const canBeNil = (type: string) => /^(?:\*|\[\]|map\[|any$)/.test(type);
const orNil = (type: string) => (canBeNil(type) ? type : `*${type}`);
const jsonLiteral = (value: unknown) => literal(JSON.stringify(value));

/** Declares a constructor for each error that has values, and an accessor for each entry that has fields. */
export function valueDeclarationsOf({ codes, errors }: GenerationModel, names: GoNames): string[] {
  const entries = codes.flatMap((code) => [code, ...code.reasons]);
  const shortName = (one: EntryModel) => names.constantOf(one).identifier.replace(/^(?:Code|Reason)(?=[A-Z])/, '');
  const reasonNames = new Set(codes.flatMap((code) => code.reasons.map(shortName)));
  const returnable = new Set(errors);
  const writer = new TypeWriter(names);
  for (const one of entries.filter(({ values }) => values.length > 0)) {
    const constant = names.constantOf(one).identifier;
    const stem = one.reason === undefined && reasonNames.has(shortName(one)) ? constant : shortName(one);
    if (returnable.has(one) && one.values.some(({ type }) => type.kind !== 'const')) {
      writer.declareValues(one, constant, stem);
    }
    if (one.values.some(({ isField }) => isField)) writer.declareFields(one, constant, stem);
  }
  return writer.declarations;
}

class TypeWriter {
  readonly declarations: string[] = [];
  readonly #names: GoNames;
  /** Both sides share the type of an enum. */
  readonly #enums = new Map<ValueType, string>();

  constructor(names: GoNames) {
    this.#names = names;
  }

  declareValues(one: EntryModel, constant: string, stem: string): void {
    const type = this.#builder(one.values, stem, `the values of ${constant}`);
    this.declarations.push(`// Err returns the error ${constant} with these values.
func (v ${type}) Err() *APIError {
\treturn &APIError{Name: ${nameOf(one)}, Options: ErrorOptions{Values: v}}
}`);
  }

  declareFields(one: EntryModel, constant: string, stem: string): void {
    const fields = one.values.filter(({ isField }) => isField).map((field) => ({ ...field, isOptional: true }));
    const about = `the fields of ${constant}. One that is absent or has the wrong type is nil`;
    const type = this.#struct(fields, stem, about);
    const accessor = this.#names.reserve(`As${stem}`);
    this.declarations.push(`// ${accessor} returns the error's fields, or false if it is not ${constant}.
func (e KnownError) ${accessor}() (fields ${type}, ok bool) {
\tif !e.Is(${nameOf(one)}) {
\t\treturn fields, false
\t}
\t_ = fields.UnmarshalJSON([]byte(e.Fields)) // This fails if there are no fields. KnownErrors has checked their types.
\treturn fields, true
}`);
  }

  /** Returns the Go type of a value, and declares the named types that it needs. */
  #typeOf(type: ValueType, stem: string, side: Side): string {
    switch (type.kind) {
      case 'const':
        return this.#typeOf(type.base, stem, side);
      case 'nullable':
        return orNil(this.#typeOf(type.type, stem, side));
      case 'array':
        return `[]${this.#typeOf(type.items, `${stem}Item`, side)}`;
      case 'map':
        return `map[string]${this.#typeOf(type.values, `${stem}Item`, side)}`;
      case 'enum':
        return type.base === 'string' ? this.#enum(type, type.values.map(String), stem) : SCALARS[type.base];
      case 'object':
        return side === 'Values'
          ? this.#builder(type.properties, stem, 'an object for a server to send')
          : this.#struct(type.properties, stem, 'an object that a client has received');
      default:
        return SCALARS[type.kind];
    }
  }

  #membersOf(properties: readonly PropertyModel[], stem: string, side: Side) {
    const texts = properties.map(({ name }) => name);
    const identifiers = exportedNames(texts, 'Field');
    return properties
      .filter(({ type }) => side === 'Fields' || type.kind !== 'const')
      .map((property) => {
        // A struct cannot have a member with the name of its method.
        const identifier = (identifiers.get(property.name) as string).replace(/^UnmarshalJSON$/, '$&_');
        return { ...property, identifier, goType: this.#typeOf(property.type, stem + identifier, side) };
      });
  }

  #builder(properties: readonly PropertyModel[], stem: string, about: string): string {
    const type = this.#names.reserve(`${stem}Values`);
    const create = this.#names.reserve(`New${type}`);
    const members = this.#membersOf(properties, stem, 'Values');
    // The order is alphabetical, so that reordering an entry's keys cannot swap the arguments of an existing call.
    const required = members.filter(({ isOptional }) => !isOptional).sort((a, b) => (a.name < b.name ? -1 : 1));
    const taken = new Set<string>();
    const parameters = required.map((member) => {
      const parameter = parameterName(member.identifier, taken);
      taken.add(parameter);
      return { ...member, parameter };
    });
    const pairs = parameters.map(({ name, parameter }) => `${literal(name)}: ${parameter}`);
    this.declarations.push(
      `// ${type} holds ${about}. Create it with ${create}.\ntype ${type} struct{ errorMembers }`,
      `// ${create} takes the required values, in alphabetical order.
func ${create}(${parameters.map(({ parameter, goType }) => `${parameter} ${goType}`).join(', ')}) ${type} {
\treturn ${type}{errorMembers{map[string]any{${pairs.join(', ')}}}}
}`,
    );
    for (const { name, identifier, goType } of members.filter(({ isOptional }) => isOptional)) {
      this.declarations.push(`// With${identifier} returns a copy that has this optional value.
func (v ${type}) With${identifier}(value ${goType}) ${type} {
\treturn ${type}{v.with(${literal(name)}, value)}
}`);
    }
    return type;
  }

  /** The members have blank lines between them, where gofmt does not align them. */
  #struct(properties: readonly PropertyModel[], stem: string, about: string): string {
    const type = this.#names.reserve(`${stem}Fields`);
    const members = this.#membersOf(properties, stem, 'Fields');
    const lines = members.map(({ name, identifier, goType, isOptional, description }) => {
      // encoding/json ignores a tag with other characters, and takes a lone "-" as "skip this member".
      const tag = /^(?!-$)[\p{L}\p{Nd}_$@./:-]+$/u.test(name)
        ? ` \`json:"${name}${isOptional ? ',omitempty' : ''}"\``
        : '';
      const comment = commentOf([description && `${identifier}: ${description}`], '\t');
      return `${comment}\t${identifier} ${isOptional ? orNil(goType) : goType}${tag}\n`;
    });
    const targets = members.map(({ name, identifier }) => `${literal(name)}: &f.${identifier}`);
    this.declarations.push(
      `// ${type} holds ${about}.\ntype ${type} struct {\n${lines.join('\n')}}`,
      `// UnmarshalJSON reads the members by their exact names.
func (f *${type}) UnmarshalJSON(data []byte) error {
\treturn readErrorMembers(data, map[string]any{${targets.join(', ')}})
}`,
    );
    return type;
  }

  #enum(key: ValueType, values: readonly string[], stem: string): string {
    const declared = this.#enums.get(key);
    if (declared) return declared;
    const type = this.#names.reserve(stem);
    this.#enums.set(key, type);
    const variables = [...exportedNames(values, 'Value')].map(
      ([value, name]) => `\t${this.#names.reserve(type + name)} = ${type}{errorEnum{${literal(value)}}}`,
    );
    this.declarations.push(
      `// ${type} is one of the values below. It is a struct so that a string, which could be misspelt, does not convert to it.
type ${type} struct{ errorEnum }`,
      `// The values of ${type}.\nvar (\n${variables.join('\n\n')}\n)`,
    );
    return type;
  }
}

/** Describes values to the generated file's own checks, which cover what the compiler cannot. */
export function membersOf(properties: readonly (PropertyModel & { readonly isField?: boolean })[]): string {
  const members = properties.map(({ name, type, isOptional, isField }) => [
    `name: ${literal(name)}`,
    `errorType: ${descriptionOf(type)}`,
    isOptional && 'isOptional: true',
    isField === false && 'isParam: true',
    type.kind === 'const' && `constant: ${jsonLiteral(type.value)}`,
  ]);
  return `[]errorMember{${members.map((cells) => `{${cells.filter(Boolean).join(', ')}}`).join(', ')}}`;
}

const descriptionOf = (type: ValueType) => `errorType{${cellsOf(type).join(', ')}}`;

function cellsOf(type: ValueType): string[] {
  const oneOf = (values: readonly unknown[]) => `oneOf: []string{${values.map(jsonLiteral).join(', ')}}`;
  switch (type.kind) {
    case 'any':
      return [];
    case 'const':
      return [oneOf([type.value])];
    case 'enum':
      return [`kind: "${type.base}"`, oneOf(type.values)];
    case 'nullable':
      return [...cellsOf(type.type), 'isNullable: true'];
    case 'array':
      return ['kind: "array"', `element: &${descriptionOf(type.items)}`];
    case 'map':
      return ['kind: "object"', `element: &${descriptionOf(type.values)}`];
    case 'object':
      return ['kind: "object"', `members: ${membersOf(type.properties)}`];
    default:
      return [`kind: "${type.kind}"`];
  }
}
