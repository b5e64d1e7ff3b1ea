// Generates one Go file. Registry text goes only into string literals and one-line comments.
import { EACH, isRequired, type PathStep } from '../../../functions/error-paths.ts';
import type { Retry } from '../../../functions/registry/definition.ts';
import type { EntryName } from '../../../functions/registry/registry.ts';
import { type Generator, HEADER, HEADER_ADVICE } from './generator.ts';
import { packageOf } from './go-package.ts';
import { identifiersOf } from './identifiers.ts';
import type { BodyField, EntryModel, GenerationModel } from './model.ts';
import { fillRegions } from './regions.ts';
import runtime from './runtime/errors.go?raw';

const RETRY_CONSTANTS: Record<Retry, string> = {
  never: 'RetryNever',
  'after-fix': 'RetryAfterFix',
  backoff: 'RetryBackoff',
  'after-delay': 'RetryAfterDelay',
};

export const generateGo: Generator = (model, { file }) =>
  fillRegions(runtime, {
    header: `// ${HEADER}\n// ${HEADER_ADVICE}\n\npackage ${packageOf(file)}`,
    declarations: [...declarationsOf(model), ...standardOf(model)].join('\n\n'),
    table: tableOf(model),
  });

/** A Go string cannot hold a lone surrogate, so that becomes U+FFFD, as it does in any UTF-8 text. */
function literal(text: string): string {
  const escaped = (character: string) => {
    const hex = (character.codePointAt(0) as number).toString(16);
    return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
  };
  return JSON.stringify(text.replace(/\p{Cs}/gu, '\ufffd')).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escaped);
}

const oneLine = (text: string) => text.replace(/[\s\p{Cc}\p{Cf}\p{Cs}]+/gu, ' ').trim();

const pascalCase = (words: string[]) => words.map((word) => word.charAt(0) + word.slice(1).toLowerCase()).join('');

/** The messages, with the one in the registry's language first. */
function messagesOf({ messages }: EntryModel, language: string): [string, string][] {
  const rank = ([tag]: [string, string]) =>
    tag === language ? 0 : tag.split('-')[0] === language.split('-')[0] ? 1 : 2;
  return Object.entries(messages).sort((a, b) => rank(a) - rank(b));
}

/** Declares codes and reasons in groups with blank lines, where gofmt neither aligns them nor rewrites their comments. */
function declarationsOf({ codes, language }: GenerationModel): string[] {
  const reasons = codes.flatMap((code) => code.reasons);
  const keyOf = ({ code, reason }: EntryName) => JSON.stringify([code, reason]);
  const identifiers = new Map<string, string | undefined>();
  for (const [prefix, entries] of [
    ['Code', codes],
    ['Reason', reasons],
  ] as const) {
    const names = entries.map(({ name }) => name);
    const byName = identifiersOf(names, (words) => prefix + pascalCase(words));
    for (const one of entries) identifiers.set(keyOf(one), byName.get(one.name));
  }

  const declare = (one: EntryModel) => {
    const { code, reason, entry, replacement } = one;
    const identifier = identifiers.get(keyOf(one));
    const message = messagesOf(one, language)[0]?.[1];
    const successor = replacement && identifiers.get(keyOf(replacement));
    const advice = [
      typeof entry.deprecated === 'string' && oneLine(entry.deprecated),
      successor && `Use ${successor} instead.`,
    ];
    // Each paragraph starts with our own words, so that no tool takes registry text for a directive.
    const paragraphs = [
      `${identifier} is ${reason ?? code}${message === (reason ?? code) ? '.' : `: ${message}`}`,
      entry.description && entry.description !== message && `Description: ${entry.description}`,
      entry.treatment && `Treatment: ${entry.treatment}`,
      entry.docs && `See ${entry.docs}`,
      one.isDeprecated && `Deprecated: ${advice.filter(Boolean).join(' ') || 'Do not use it in new code.'}`,
    ];
    const comment = paragraphs.flatMap((text) => (text ? `\t// ${oneLine(text)}\n` : [])).join('\t//\n');
    const value =
      reason === undefined ? `ErrorCode{${literal(code)}}` : `ErrorReason{${literal(code)}, ${literal(reason)}}`;
    return `${comment}\t${identifier} = ${value}`;
  };
  const group = (title: string, entries: readonly EntryModel[]) =>
    entries.length === 0 ? [] : [`// The registered ${title}.\nvar (\n${entries.map(declare).join('\n\n')}\n)`];
  return [...group('codes', codes), ...group('reasons', reasons)];
}

/** Declares what the preset decides: the numbers for retries, and the shape of a response. */
function standardOf({ preset, body, attempts, retryAfterStatuses }: GenerationModel): string[] {
  const pathOf = (steps: readonly PathStep[]) =>
    `[]any{${steps.map((step) => (step === EACH ? 'eachElement{}' : literal(step))).join(', ')}}`;
  const fieldOf = (field: BodyField | undefined) =>
    field ? `errorField{path: ${pathOf(field.path)}${field.isNumber ? ', isNumber: true' : ''}}` : 'errorField{}';
  const delayed = retryAfterStatuses.map((status) => `${status}: true`);
  const shape = {
    mediaType: literal(body.mediaType),
    errorPath: pathOf(body.errorPath),
    code: fieldOf(body.code),
    reason: fieldOf(body.reason),
    message: fieldOf(body.message),
    status: fieldOf(body.status),
    otherFields: `[]string{${Object.keys(body.otherFields).map(literal).join(', ')}}`,
    needsDelay: `map[int]bool{${delayed.join(', ')}}`,
  };
  const width = Math.max(...Object.keys(shape).map(({ length }) => length)) + 1;
  const rows = Object.entries(shape).map(([key, value]) => `\t${`${key}:`.padEnd(width)} ${value},\n`);
  return [
    `// RetryAttempts is the number of attempts, including the first, after which a client gives up.
const RetryAttempts = ${attempts}`,
    preset.retries &&
      `// RetryPauseSeconds is the minimum time between attempts once a circuit breaker is open.
const RetryPauseSeconds = ${preset.retries.pauseSeconds}`,
    `var errorStandard = errorShape{\n${rows.join('')}}`,
    !isRequired(preset.body, preset.body.reason) &&
      'func (c ErrorCode) key() ErrorReason { return ErrorReason{code: c.code} }',
  ].flatMap((text) => text || []);
}

/** The table repeats the names as strings, so that the file itself uses nothing that is deprecated. */
function tableOf({ codes, language }: GenerationModel): string {
  const rowOf = (one: EntryModel) => {
    const messages = messagesOf(one, language).map((pair) => `{${pair.map(literal).join(', ')}}`);
    const cells = [
      `ErrorReason{${literal(one.code)}, ${literal(one.reason ?? '')}}`,
      `[]int{${one.statuses.join(', ')}}`,
      one.retry ? RETRY_CONSTANTS[one.retry] : 'RetryUnknown',
      `[]errorMessage{${messages.join(', ')}}`,
    ];
    return `\t{${cells.join(', ')}},\n`;
  };
  const rows = codes.flatMap((code) => [code, ...code.reasons]).map(rowOf);
  return `var errorRegistry = indexErrors([]errorEntry{\n${rows.join('')}})`;
}
