// Generates a module for Python 3.10 or later. Registry text goes only into string literals, never into a comment.
import { EACH, type PathStep } from '../../../functions/error-paths.ts';
import { fileError } from '../../files/user-error.ts';
import { type Generator, HEADER, HEADER_ADVICE } from './generator.ts';
import { identifiersOf } from './identifiers.ts';
import type { BodyField, EntryModel, GenerationModel } from './model.ts';
import { fillRegions } from './regions.ts';
import runtime from './runtime/errors.py?raw';

/** mypy crashes on half of a surrogate pair in a `Literal` type or a deprecation message. */
const LONE_SURROGATE = /\p{Cs}/gu;

export const generatePython: Generator = (model, { file }) => {
  const { codes, errors } = model;
  const reasons = codes.flatMap((code) => code.reasons);
  const broken = [...codes, ...reasons].find(({ name }) => name.match(LONE_SURROGATE));
  if (broken) throw fileError(file, `the name ${literal(broken.name)} is not valid Unicode. Rename it.`);
  const deprecated = errors.filter(({ isDeprecated }) => isDeprecated);
  const hasOverloads = deprecated.length > 0;
  const typingNames = [
    hasOverloads && 'TYPE_CHECKING',
    'Any, Final, Literal',
    (reasons.length === 0 || errors.length === 0) && 'NoReturn',
    'TypeAlias',
    hasOverloads && 'overload',
  ];
  const declarations = [
    // Where a formatter breaks a line depends on the length of the registry's text.
    [
      '# fmt: off',
      alias('Code', codes, ({ code }) => code),
      alias('Reason', reasons, ({ reason }) => reason as string),
      alias('ErrorName', errors, ({ name }) => name),
    ].join('\n'),
    constants('Codes', 'The registered codes.', codes),
    constants('Reasons', 'The registered reasons. One that is not unique is spelled CODE.REASON.', reasons),
    `${settings(model)}\n\n${tables(model)}\n# fmt: on`,
  ];
  const imports = `from typing import ${typingNames.filter(Boolean).join(', ')}`;
  return fillRegions(runtime.replace(/^from typing import .*/m, imports), {
    header: `# ${HEADER}\n# ${HEADER_ADVICE}`,
    deprecated: hasOverloads,
    declarations: declarations.join('\n\n\n'),
    builderOverloads: hasOverloads && overloadsOf('error_response', deprecated),
    constructorOverloads: hasOverloads && overloadsOf('__init__', deprecated),
  });
};

function alias(name: string, entries: readonly EntryModel[], textOf: (entry: EntryModel) => string): string {
  const values = [...new Set(entries.map(textOf))].map(literal);
  return `${name}: TypeAlias = ${values.length === 0 ? 'NoReturn' : block('Literal[', values, ']')}`;
}

function constants(className: string, summary: string, entries: readonly EntryModel[]): string {
  // Python's keywords all have a lower-case letter, so none of these identifiers is one.
  const identifiers = identifiersOf(
    entries.map(({ name }) => name),
    (words) => words.join('_').replace(/^(?![A-Z])|^(?=[IO]$)/, 'ERROR_'),
  );
  const members = entries.map((model) => {
    const { description, message, treatment } = model.entry;
    const texts = [description ?? message, treatment, model.isDeprecated ? `Deprecated: ${advice(model)}` : undefined];
    const paragraphs = texts.flatMap((text) => (text?.trim() ? escaped(text.trim()) : []));
    const docstring = paragraphs.length > 1 ? `${paragraphs.join('\n\n    ')}\n    ` : paragraphs[0];
    const assignment = `    ${identifiers.get(model.name)}: Final = ${literal(model.name)}`;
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

/** Repeats a function's signature for each deprecated name, so that a type checker reports the calls that pass it. */
function overloadsOf(name: string, deprecated: readonly EntryModel[]): string {
  const pattern = new RegExp(`^( *)(def ${name}\\($.*?:)$`, 'ms');
  const [, indent = '', signature = ''] = runtime.replaceAll('\r\n', '\n').match(pattern) ?? [];
  const overload = (nameType: string, ...decorators: string[]) => [
    '@overload',
    ...decorators,
    `${signature.replace('name: ErrorName', () => `name: ${nameType}`)} ...`,
  ];
  const overloads = deprecated.flatMap((model) => {
    const message = `${model.name}: ${advice(model)}`.replace(LONE_SURROGATE, '\uFFFD');
    return overload(`Literal[${literal(model.name)}]`, `@deprecated(${literal(message)})`);
  });
  return ['# fmt: off', ...overloads, ...overload('ErrorName'), '# fmt: on'].map((line) => indent + line).join('\n');
}

function settings({ preset, body, language, attempts, retryAfterStatuses }: GenerationModel): string {
  const roles = [preset.body.code, preset.body.reason, preset.body.message, preset.body.status];
  const statusFields = Object.entries(preset.body.statusFields ?? {}).map(([status, fields]) => {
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
    `_REQUIRED_FIELDS: Final[list[str]] = ${list(Object.keys(body.otherFields).map(literal))}`,
    `_STATUS_FIELDS: Final[dict[int, list[str]]] = {${statusFields.join(', ')}}`,
    `_RETRY_AFTER_STATUSES: Final[list[int]] = ${list(retryAfterStatuses)}`,
  ].join('\n');
}

function tables({ codes, errors }: GenerationModel): string {
  const retries = codes.flatMap(({ code, retry }) => (retry ? `${literal(code)}: ${literal(retry)}` : []));
  const entries = errors.map(({ name, code, reason, statuses, retry, messages }) => {
    const versions = Object.entries(messages).map(([tag, text]) => `${literal(tag)}: ${literal(text)}`);
    const members = [
      `name=${literal(name)}`,
      `code=${literal(code)}`,
      `reason=${literal(reason)}`,
      `statuses=${list(statuses)}`,
      `retry=${literal(retry)}`,
      `messages=${versions.length > 1 ? block('{', versions, '}') : `{${versions[0]}}`}`,
    ];
    return block('_Entry(', members, ')');
  });
  return [
    `_CODE_RETRIES: Final[dict[str, Retry]] = ${block('{', retries, '}')}`,
    `_ERRORS: Final[list[_Entry]] = ${block('[', entries, ']')}`,
  ].join('\n\n');
}

function fieldOf(field: BodyField | undefined): string {
  return field ? `_Field(${pathOf(field.path)}${field.isNumber ? ', is_number=True' : ''})` : 'None';
}

function pathOf(path: readonly PathStep[]): string {
  const steps = path.map((step) => (step === EACH ? 'None' : literal(step)));
  return `(${steps.join(', ')}${steps.length === 1 ? ',' : ''})`;
}

function list(items: readonly (string | number)[]): string {
  return `[${items.join(', ')}]`;
}

/** Puts each item on its own lines between two brackets. */
function block(open: string, items: readonly string[], close: string): string {
  const lines = items.map((item) => `\n    ${item.replaceAll('\n', '\n    ')},`);
  return `${open}${lines.join('')}${items.length > 0 ? '\n' : ''}${close}`;
}

function literal(text: string | undefined): string {
  return text === undefined ? 'None' : `"${escaped(text)}"`;
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\t': '\\t' };

/** Escapes what would end a string literal or its line, and what a reader could not see. */
function escaped(text: string): string {
  return text.replace(/(?! )["\\\p{Cc}\p{Cf}\p{Cs}\p{Co}\p{Z}]/gu, (character) => {
    const hex = (character.codePointAt(0) as number).toString(16);
    return SHORT_ESCAPES[character] ?? (hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`);
  });
}
