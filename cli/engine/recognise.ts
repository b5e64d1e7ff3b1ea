// Decides whether a file is meant to be an OpenAPI contract. A broken contract must be reported and not skipped, but
// another tool's settings file that happens to have an `openapi` key must be skipped.
import { isOperationKey } from '../../functions/document/fields.ts';
import { isMapping, type Mapping, member } from '../../functions/document/node.ts';
import { asSeen, invisibleIn } from '../../functions/text/invisible.ts';
import { printable, quote } from '../../functions/text/wording.ts';
import type { Unparsed } from '../files/parse.ts';
import { rootKeysOf } from '../files/root-keys.ts';

const VERSION_KEY = /^(?:openapi|swagger)(?:[_-]?version)?$/;
/**
 * Top-level keys that are typical of a contract. Others, such as `host` and `tags`, are common in settings files too.
 */
const CONTRACT_KEY = /^(?:info|paths?|x-ms-paths|webhooks|components|definitions)$/;
const NUMBERED = /^["']?v?\d/i;
const SUPPORTED = 'Use Swagger 2.0, or OpenAPI 3.0, 3.1 or 3.2';
const TEMPLATE_ADVICE =
  'Write the version; or lint the file that is made from this one, and leave this out with a "!pattern".';

/** A quick test on the text, so that most unrelated files need not be parsed. */
export function mayBeContract(text: string): boolean {
  return /openapi|swagger|\bpaths["']?[ \t]*:/i.test(text);
}

/** Whether a parsed file is meant to be a contract, even if its version is missing or wrong. */
export function isMeantAsContract(data: Mapping): boolean {
  const key = versionKeyOf(data);
  const hasTitle = member(data.info, 'title') !== undefined;
  if (key === undefined) return isMapping(data.info) && holdsOperations(data);
  if (holdsOperations(data) || (Array.isArray(data.apis) && key === 'swaggerVersion')) return true;
  const version = data[key];
  if (typeof version === 'boolean' || typeof version === 'object' || !NUMBERED.test(String(version)))
    return hasTitle && ['paths', 'webhooks', 'components'].some((field) => Object.hasOwn(data, field));
  const others = Object.keys(data).filter((other) => other !== key && !other.startsWith('x-'));
  if (others.length === 0) return key === 'openapi' || key === 'swagger';
  return (
    hasTitle || (/^[23]\b/.test(String(version)) && /^(?:openapi|swagger)$/.test(key) && others.some(isContractKey))
  );
}

/** Whether a file that does not parse is meant to be a contract, going by the top-level keys in its text. */
export function looksLikeContract(text: string): boolean {
  const keys = rootKeysOf(text);
  const key = [...keys.keys()].find((name) => VERSION_KEY.test(asSeen(name)));
  const hasPaths = keys.has('paths') && /(?:^|\{)[ \t]{0,80}["']?\/|\$ref/m.test(text);
  if (key === undefined) return keys.has('info') && hasPaths;
  if (NUMBERED.test(keys.get(key) as string)) return keys.size === 1 || [...keys.keys()].some(isContractKey);
  return hasPaths || (keys.has('info') && keys.get(key) !== '');
}

function isContractKey(key: string): boolean {
  return CONTRACT_KEY.test(asSeen(key)) || asSeen(key).startsWith('/');
}

function versionKeyOf(data: Mapping): string | undefined {
  const keys = Object.keys(data).filter((key) => VERSION_KEY.test(asSeen(key)));
  return keys.find((key) => key === 'openapi') ?? keys.find((key) => key === 'swagger') ?? keys[0];
}

function holdsOperations(data: Mapping): boolean {
  const isItem = (item: unknown) =>
    isMapping(item) && Object.keys(item).some((key) => key === '$ref' || isOperationKey(key.toLowerCase()));
  return Object.entries(data).some(
    ([key, map]) =>
      /^(?:paths?|x-ms-paths|webhooks)$/.test(asSeen(key)) &&
      isMapping(map) &&
      Object.entries(map).some(
        ([name, item]) => name === '$ref' || (isItem(item) && (name.startsWith('/') || key === 'webhooks')),
      ),
  );
}

/** Says what is wrong with a contract's version, and how to fix it. */
export function versionProblem(data: Mapping): string {
  const key = versionKeyOf(data);
  const add = 'such as "openapi: 3.1.0"';
  if (key === undefined) return `it has "info" and operations, but no version. Add one at the top level, ${add}.`;
  const value = data[key];
  const version = typeof value === 'object' ? '' : String(value);
  const said = printable(quote(version));
  if (key === 'swaggerVersion' && version.startsWith('1')) return `Swagger ${said} is not supported. ${SUPPORTED}.`;
  if (key !== 'openapi' && key !== 'swagger') {
    const cause = invisibleIn(key) ? `contains ${invisibleIn(key)}` : 'is misspelt';
    return `the key ${printable(quote(key))} ${cause}. Write "${asSeen(key).slice(0, 7)}".`;
  }
  if (value === null || (version.trim() === '' && typeof value === 'string'))
    return `"${key}" has no value. Write the version, ${add}.`;
  if (typeof value === 'object' || /[{}$@%<]|^__/.test(version))
    return `the version${version && ` ${said}`} is a template. ${TEMPLATE_ADVICE}`;
  const bare = /^\s*v?\s*([23](?:\.\d+){0,2})\s*$/i.exec(version)?.[1];
  const line = bare && (bare.startsWith('2') ? 'swagger: "2.0"' : `openapi: ${bare}`);
  const isTypo = line && (bare !== version || !line.startsWith(key));
  return `version ${said} is not supported${isTypo ? ` under "${key}". Write ${line}` : `. ${SUPPORTED}`}.`;
}

/**
 * If a syntax error comes from a template such as `openapi: {{ version }}`, replaces the parser's message with a
 * clearer one.
 */
export function withTemplateNamed(unparsed: Unparsed, text: string): Unparsed {
  const line = text.split(/\r\n?|\n/, unparsed.range.start.line + 1).at(-1) ?? '';
  return /^\s*["']?(?:openapi|swagger)["']?\s*:\s*(?:\{[{%]|\$\{|[@%<])/.test(line)
    ? { ...unparsed, message: `The version is a template. ${TEMPLATE_ADVICE}` }
    : unparsed;
}

/** Explains why a file that resembles a contract is not one. Returns undefined if there is no resemblance. */
export function whyUnrelated(data: unknown): string | undefined {
  if (!isMapping(data)) return undefined;
  const key = versionKeyOf(data);
  if (key !== undefined) return `it has the key ${printable(quote(key))}, but not the "info" and "paths" of a contract`;
  return holdsOperations(data)
    ? 'it has operations but no "openapi" version and no "info", like a part of a contract'
    : undefined;
}
