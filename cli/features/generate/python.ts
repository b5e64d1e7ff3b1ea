// Generates a module for Python 3.10 or later. Registry text goes only into string literals, never into a comment.
import { EACH, type PathStep } from '../../../functions/error-paths.ts';
import { messageParts } from '../../../functions/registry/values.ts';
import { fileError } from '../../files/user-error.ts';
import { pythonConstants } from '../../project/generated-code/constants.ts';
import { type Generator, HEADER, HEADER_ADVICE } from './generator.ts';
import type { BodyField, BodyModel, EntryModel, GenerationModel } from './model.ts';
import { inlineResponsesOf } from './openapi-responses.ts';
import { block, escaped, LONE_SURROGATE, list, literal, nameType, tuple } from './python-syntax.ts';
import { needsValues, runtimeValue, type ValueTypes, valueTypesOf } from './python-values.ts';
import { fillRegions } from './regions.ts';
import runtime from './runtime/errors.py?raw';

/** The length above which ruff's formatter breaks a line. */
const LINE_LENGTH = 88;

export const generatePython: Generator = (model, { file }) => {
  const { codes, errors } = model;
  const reasons = codes.flatMap((code) => code.reasons);
  const broken = [...codes, ...reasons].find(({ name }) => name.match(LONE_SURROGATE));
  if (broken) throw fileError(file, `the name ${literal(broken.name)} is not valid Unicode. Rename it.`);
  const types = valueTypesOf(model);
  const hasDeprecated = errors.some(({ isDeprecated }) => isDeprecated);
  const hasOverloads = hasDeprecated || types.arguments.size > 0;
  const plain = errors.filter((entry) => !needsValues(entry));
  const typingNames = [
    (hasDeprecated || types.hasFields) && 'TYPE_CHECKING',
    'Any, Final, Literal',
    (reasons.length === 0 || plain.length === 0 || isCovered(plain, types)) && 'NoReturn',
    'TypeAlias',
    types.declarations.length > 0 && 'TypedDict',
    'TypeGuard',
    hasOverloads && 'overload',
  ];
  const declarations = [
    // Where a formatter breaks a line depends on the length of the registry's text.
    [
      '# fmt: off',
      `Code: TypeAlias = ${nameType(codes.map(({ code }) => code))}`,
      `Reason: TypeAlias = ${nameType(reasons.map(({ reason }) => reason as string))}`,
      `ErrorName: TypeAlias = ${nameType(errors.map(({ name }) => name))}`,
      `PlainErrorName: TypeAlias = ${plain.length === errors.length ? 'ErrorName' : nameType(plain.map(({ name }) => name))}`,
      '"""The errors that need no values."""',
    ].join('\n'),
    ...types.declarations,
    types.knownErrors,
    constants('Codes', 'The registered codes.', codes),
    constants('Reasons', 'The registered reasons. One that is not unique is spelled CODE.REASON.', reasons),
    `${settings(model)}\n\n${tables(model)}\n\n${responseTable(model)}\n# fmt: on`,
  ];
  const names = typingNames.filter(Boolean).join(', ');
  const line = `from typing import ${names}`;
  const imports = line.length > LINE_LENGTH ? block('from typing import (', names.split(', '), ')') : line;
  return fillRegions(runtime.replace(/^from typing import .*/m, imports), {
    header: `# ${HEADER}\n# ${HEADER_ADVICE}`,
    deprecated: hasDeprecated,
    declarations: declarations.join('\n\n\n'),
    builderOverloads: hasOverloads && overloadsOf('error_response', errors, types),
    constructorOverloads: hasOverloads && overloadsOf('__init__', errors, types),
  });
};

function constants(className: string, summary: string, entries: readonly EntryModel[]): string {
  const identifiers = pythonConstants(entries);
  const members = entries.map((model) => {
    const { description, title, message, treatment } = model.entry;
    const texts = [
      description ?? title ?? message,
      treatment,
      model.isDeprecated ? `Deprecated: ${advice(model)}` : undefined,
    ];
    const paragraphs = texts.flatMap((text) => (text?.trim() ? escaped(text.trim()) : []));
    const docstring = paragraphs.length > 1 ? `${paragraphs.join('\n\n    ')}\n    ` : paragraphs[0];
    const assignment = `    ${identifiers.get(model)}: Final = ${literal(model.name)}`;
    return docstring ? `${assignment}\n    """${docstring}"""` : assignment;
  });
  return [`class ${className}:\n    """${summary}"""`, ...members].join('\n\n');
}

function advice({ entry, replacement }: EntryModel): string {
  const sentences = [
    typeof entry.deprecated === 'string' && entry.deprecated,
    replacement && `Use ${replacement.reason ?? replacement.code} instead.`,
  ];
  return sentences.filter(Boolean).join(' ') || 'Do not use it in new code.';
}

/**
 * Repeats a function's signature for each error that takes values or is deprecated, so that a type checker can check
 * the calls that name it.
 */
function overloadsOf(name: string, errors: readonly EntryModel[], types: ValueTypes): string {
  const pattern = new RegExp(`^( *)(def ${name}\\($.*?:)$`, 'ms');
  const [, indent = '', signature = ''] = runtime.replaceAll('\r\n', '\n').match(pattern) ?? [];
  const overload = (names: string, values = 'None = None') => {
    const typed = signature.replace(/name: ErrorName(.*?)values: [^\n]*/s, (_, between: string) => {
      return `name: ${names}${between}values: ${values},`;
    });
    return `${typed} ...`;
  };
  const overloads = errors.flatMap((model) => {
    const values = types.arguments.get(model.name);
    if (values === undefined && !model.isDeprecated) return [];
    const message = `${model.name}: ${advice(model)}`.replace(LONE_SURROGATE, '\uFFFD');
    return [
      '@overload',
      ...(model.isDeprecated ? [`@deprecated(${literal(message)})`] : []),
      overload(`Literal[${literal(model.name)}]`, values),
    ];
  });
  // A function needs two overloads, and neither may hide the other. No call matches the one that takes NoReturn.
  const last = isCovered(
    errors.filter((entry) => !needsValues(entry)),
    types,
  )
    ? overload('NoReturn', 'Mapping[str, object]')
    : overload('PlainErrorName');
  const lines = ['# fmt: off', ...overloads, '@overload', last, '# fmt: on'];
  return lines.map((line) => indent + line).join('\n');
}

/** True if there is only one entry, and it has an overload of its own. */
function isCovered(entries: readonly EntryModel[], types: ValueTypes): boolean {
  return entries.length === 1 && entries.every(({ name, isDeprecated }) => isDeprecated || types.arguments.has(name));
}

function settings({ preset, body, language, attempts, retryAfterStatuses }: GenerationModel): string {
  const roles = [preset.body.code, preset.body.reason, preset.body.message, preset.body.status];
  const constantMembers = body.constants.map(({ path, value }) => `${pathOf(path)}: ${literal(value)}`);
  const statusFields = Object.entries(body.statusFields).map(([status, fields]) => {
    const names = Object.keys(fields).filter((name) => !roles.includes(name));
    return `${Number(status)}: ${list(names.map(literal))}`;
  });
  return [
    `DEFAULT_LANGUAGE: Final = ${literal(language)}`,
    '"""The language of a message when the client accepts none that it has."""',
    '',
    `MAX_ATTEMPTS: Final = ${attempts}`,
    '"""The number of attempts, including the first, after which a client gives up."""',
    '',
    ...(preset.retries
      ? [
          `PAUSE_SECONDS: Final = ${preset.retries.pauseSeconds}`,
          '"""The minimum time between attempts once the circuit breaker is open."""',
          '',
        ]
      : []),
    `_MEDIA_TYPE: Final = ${literal(body.mediaType)}`,
    `_ERROR_PATH: Final[_Path] = ${pathOf(body.errorPath)}`,
    `_CODE_FIELD: Final[_Field] = ${fieldOf(body.code)}`,
    `_REASON_FIELD: Final[_Field | None] = ${fieldOf(body.reason)}`,
    `_MESSAGE_FIELD: Final[_Field | None] = ${fieldOf(body.message)}`,
    `_STATUS_FIELD: Final[_Field | None] = ${fieldOf(body.status)}`,
    `_DETAIL_FIELD: Final[_Field | None] = ${fieldOf(body.detail)}`,
    `_DOCS_FIELD: Final[_Field | None] = ${fieldOf(body.docs)}`,
    `_VALUES_PATH: Final[_Path] = ${pathOf(body.fieldsAt)}`,
    `_CONSTANTS: Final[dict[_Path, object]] = ${block('{', constantMembers, '}')}`,
    `_REQUIRED_FIELDS: Final[list[str]] = ${list(body.requiredFields.map(literal))}`,
    `_STATUS_FIELDS: Final[dict[int, list[str]]] = {${statusFields.join(', ')}}`,
    `_RETRY_AFTER_STATUSES: Final[list[int]] = ${list(retryAfterStatuses)}`,
  ].join('\n');
}

function tables({ body, codes, errors }: GenerationModel): string {
  const retries = codes.flatMap(({ code, retry }) => (retry ? `${literal(code)}: ${literal(retry)}` : []));
  const entries = errors.map((entry) => {
    const { name, code, reason, statuses, retry, docs, values } = entry;
    const members = [
      `name=${literal(name)}`,
      `code=${literal(code)}`,
      `reason=${literal(reason)}`,
      `statuses=${list(statuses)}`,
      `retry=${literal(retry)}`,
      ...textArguments(entry, body),
      ...(docs !== undefined && body.docs ? [`docs=${literal(docs)}`] : []),
      ...(values.length > 0 ? [block('values=(', values.map(runtimeValue), ')')] : []),
    ];
    return block('_Entry(', members, ')');
  });
  return [
    `_CODE_RETRIES: Final[dict[str, Retry]] = ${block('{', retries, '}')}`,
    `_ERRORS: Final[list[_Entry]] = ${block('[', entries, ']')}`,
  ].join('\n\n');
}

function responseTable(model: GenerationModel): string {
  const { unionPath, rows } = inlineResponsesOf(model);
  // Single quotes spare JSON a backslash before each of its own.
  const quoted = (json: string) => `'${json.split('"').map(escaped).join('"').replaceAll("'", "\\'")}'`;
  const members = rows.map(([name, json]) => `${literal(name)}: ${quoted(json)}`);
  return `_UNION_PATH: Final[_Path] = ${pathOf(unionPath)}
_OPENAPI_RESPONSES: Final[dict[str, str]] = ${block('{', members, '}')}`;
}

/** The arguments of `_Entry` that say which text goes in the message field, and which in the detail field. */
function textArguments({ titles, messages, hasMessage, values }: EntryModel, body: BodyModel): string[] {
  const template = (text: string) => {
    const parts = messageParts(text, values);
    if (parts.every((part) => typeof part === 'string')) return literal(text);
    return list(
      parts.map((part) => (typeof part === 'string' ? literal(part) : `_Placeholder(${literal(part.name)})`)),
    );
  };
  const table = (texts: EntryModel['messages'], write: (text: string) => string) => {
    const versions = Object.entries(texts).map(([tag, text]) => `${literal(tag)}: ${write(text)}`);
    return versions.length > 1 ? block('{', versions, '}') : `{${versions.join('')}}`;
  };
  if (!titles || !body.detail) return [`messages=${table(messages, hasMessage ? template : literal)}`];
  return [`messages=${table(titles, literal)}`, `details=${table(hasMessage ? messages : {}, template)}`];
}

function fieldOf(field: BodyField | undefined): string {
  return field ? `_Field(${pathOf(field.path)}${field.isNumber ? ', is_number=True' : ''})` : 'None';
}

function pathOf(path: readonly PathStep[]): string {
  return tuple(path.map((step) => (step === EACH ? 'None' : literal(step))));
}
