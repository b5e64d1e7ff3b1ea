// A registry file's own `docs` is a template for the links of that file's entries.
import type { RegistryDefinition } from './definition.ts';

/**
 * Returns the link that a file's template gives one of its entries. A template with `{reason}` gives a code a link only
 * if the reason is in the fragment, as in `/errors/{code}#{reason}`, because no other page is known to exist.
 */
export function defaultLink({ docs, codes }: RegistryDefinition, code: string, reason?: string): string | undefined {
  if (docs === undefined) return undefined;
  const ofCode = codes?.[code]?.docs;
  if (reason !== undefined && ofCode !== undefined && !docs.includes('{reason}')) return ofCode;
  const template = reason === undefined ? docs.replace(/#.*\{reason\}.*/, '') : docs;
  if (reason === undefined && template.includes('{reason}')) return undefined;
  return template.replace(/\{(code|reason)\}/g, (_match, part) => encode(part === 'code' ? code : (reason as string)));
}

/** `encodeURIComponent` throws on half of a surrogate pair. */
const encode = (name: string) => encodeURIComponent(name.replace(/\p{Surrogate}/gu, '\uFFFD'));
