// Generates one Go file. Registry text goes only into string literals and one-line comments.
import { EACH, isRequired, type PathStep } from '../../../functions/error-paths.ts';
import type { Retry } from '../../../functions/registry/definition.ts';
import { messageParts } from '../../../functions/registry/values.ts';
import { type Generator, HEADER, HEADER_ADVICE } from './generator.ts';
import { GoNames } from './go-names.ts';
import { packageOf } from './go-package.ts';
import { alignedRows, commentOf, literal, nameOf, oneLine } from './go-syntax.ts';
import { membersOf, valueDeclarationsOf } from './go-values.ts';
import type { BodyField, EntryModel, GenerationModel } from './model.ts';
import { fillRegions } from './regions.ts';
import runtime from './runtime/errors.go?raw';

const RETRY_CONSTANTS: Record<Retry, string> = {
  never: 'RetryNever',
  'after-fix': 'RetryAfterFix',
  backoff: 'RetryBackoff',
  'after-delay': 'RetryAfterDelay',
};

export const generateGo: Generator = (model, { file }) => {
  const names = new GoNames(model.codes, runtime);
  return fillRegions(runtime, {
    header: `// ${HEADER}\n// ${HEADER_ADVICE}\n\npackage ${packageOf(file)}`,
    declarations: [...constantsOf(model, names), ...valueDeclarationsOf(model, names), ...standardOf(model)].join(
      '\n\n',
    ),
    table: tableOf(model),
  });
};

/** The versions of a text, with the one in the registry's language first. */
function inOrder(versions: Readonly<Record<string, string>>, language: string): [string, string][] {
  const rank = ([tag]: [string, string]) =>
    tag === language ? 0 : tag.split('-')[0] === language.split('-')[0] ? 1 : 2;
  return Object.entries(versions).sort((a, b) => rank(a) - rank(b));
}

/** Declares codes and reasons in groups with blank lines, where gofmt neither aligns them nor rewrites their comments. */
function constantsOf({ codes, language }: GenerationModel, names: GoNames): string[] {
  const declare = (one: EntryModel) => {
    const { code, reason, entry, replacement } = one;
    const { identifier, alias } = names.constantOf(one);
    const message = inOrder(one.messages, language)[0]?.[1];
    const title = inOrder(one.titles ?? {}, language)[0]?.[1];
    const successor = replacement && names.constantOf(replacement).identifier;
    const advice = [
      typeof entry.deprecated === 'string' && oneLine(entry.deprecated),
      successor && `Use ${successor} instead.`,
    ];
    // Each paragraph starts with our own words, so that no tool takes registry text for a directive.
    const paragraphs = [
      `${identifier} is ${reason ?? code}${message === (reason ?? code) ? '.' : `: ${message}`}`,
      title !== message && title && `Title: ${title}`,
      entry.description && entry.description !== message && `Description: ${entry.description}`,
      entry.treatment && `Treatment: ${entry.treatment}`,
      one.docs && `See ${one.docs}`,
      one.isDeprecated && `Deprecated: ${advice.filter(Boolean).join(' ') || 'Do not use it in new code.'}`,
    ];
    const value = nameOf(one);
    const declaration = `${commentOf(paragraphs, '\t')}\t${identifier} = ${value}`;
    if (!alias) return declaration;
    const notice = [`${alias} is another spelling of ${identifier}.`, `Deprecated: Use ${identifier} instead.`];
    return `${declaration}\n\n${commentOf(notice, '\t')}\t${alias} = ${value}`;
  };
  const group = (title: string, entries: readonly EntryModel[]) =>
    entries.length === 0 ? [] : [`// The registered ${title}.\nvar (\n${entries.map(declare).join('\n\n')}\n)`];
  return [
    ...group('codes', codes),
    ...group(
      'reasons',
      codes.flatMap((code) => code.reasons),
    ),
  ];
}

/** Declares what the preset decides: the numbers for retries, and the shape of a response. */
function standardOf({ preset, body, attempts, retryAfterStatuses }: GenerationModel): string[] {
  const pathOf = (steps: readonly PathStep[]) =>
    `[]any{${steps.map((step) => (step === EACH ? 'eachElement{}' : literal(step))).join(', ')}}`;
  const fieldOf = (field: BodyField | undefined) =>
    field ? `errorField{path: ${pathOf(field.path)}${field.isNumber ? ', isNumber: true' : ''}}` : 'errorField{}';
  const delayed = retryAfterStatuses.map((status) => `${status}: true`);
  const constants = body.constants.map(({ path, value }) => `{${pathOf(path)}, ${literal(JSON.stringify(value))}}`);
  const statusFields = Object.entries(body.statusFields)
    .filter(([status]) => /^\d+$/.test(status))
    .map(([status, fields]) => `${status}: {${Object.keys(fields).map(literal).join(', ')}}`);
  const shape = {
    mediaType: literal(body.mediaType),
    errorPath: pathOf(body.errorPath),
    code: fieldOf(body.code),
    reason: fieldOf(body.reason),
    message: fieldOf(body.message),
    status: fieldOf(body.status),
    otherFields: `[]string{${body.requiredFields.map(literal).join(', ')}}`,
    detail: fieldOf(body.detail),
    docs: fieldOf(body.docs),
    fieldsAt: pathOf(body.fieldsAt),
    constants: `[]errorConstant{${constants.join(', ')}}`,
    statusFields: `map[int][]string{${statusFields.join(', ')}}`,
    needsDelay: `map[int]bool{${delayed.join(', ')}}`,
  };
  const rows = alignedRows(Object.entries(shape).map(([key, value]) => [`${key}:`, `${value},`]));
  return [
    `// RetryAttempts is the number of attempts, including the first, after which a client gives up.
const RetryAttempts = ${attempts}`,
    preset.retries &&
      `// RetryPauseSeconds is the minimum time between attempts once a circuit breaker is open.
const RetryPauseSeconds = ${preset.retries.pauseSeconds}`,
    `var errorStandard = errorShape{\n${rows}}`,
    !isRequired(preset.body, preset.body.reason) &&
      'func (c ErrorCode) key() ErrorReason { return ErrorReason{code: c.code} }',
  ].flatMap((text) => text || []);
}

/** The table repeats the names as strings, so that the file itself uses nothing that is deprecated. */
function tableOf({ codes, language }: GenerationModel): string {
  const textsOf = (versions: Readonly<Record<string, string>>, values: EntryModel['values']) => {
    const texts = inOrder(versions, language).map(
      ([tag, text]) => `{${literal(tag)}, []string{${partsOf(text, values).map(literal).join(', ')}}}`,
    );
    return `[]errorMessage{${texts.join(', ')}}`;
  };
  const rowOf = (one: EntryModel) => {
    const cells = [
      `key: ErrorReason{${literal(one.code)}, ${literal(one.reason ?? '')}}`,
      one.statuses.length > 0 && `statuses: []int{${one.statuses.join(', ')}}`,
      one.retry && `retry: ${RETRY_CONSTANTS[one.retry]}`,
      (one.hasMessage || !one.titles) && `messages: ${textsOf(one.messages, one.hasMessage ? one.values : [])}`,
      one.titles && `titles: ${textsOf(one.titles, [])}`,
      one.docs && `docs: ${literal(one.docs)}`,
      one.values.length > 0 && `values: ${membersOf(one.values)}`,
    ].filter(Boolean);
    return `\t{${cells.join(', ')}},\n`;
  };
  const rows = codes.flatMap((code) => [code, ...code.reasons]).map(rowOf);
  return `var errorRegistry = indexErrors([]errorEntry{\n${rows.join('')}})`;
}

/** Splits a message into literal text and the name of a value, in turns. */
function partsOf(text: string, values: EntryModel['values']): string[] {
  const parts = [''];
  for (const part of messageParts(text, values)) {
    if (typeof part === 'string') parts[parts.length - 1] += part;
    else parts.push(part.name, '');
  }
  return parts;
}
