import { DEFAULT_LANGUAGE, definitionsIn, type RegistryDefinition, type Text } from './definition.ts';
import { TEXT_KEYS } from './keys.ts';

/** Returns the language in a file's name, as in `known-errors.pt.md` or `errors.pt-BR.html`. */
export function languageInName(file: string): string | undefined {
  const [, tag, primary] = /[^/]\.(([a-z]{2})(?:-[A-Z][A-Za-z]{1,3})?)\.\w+$/.exec(file) ?? [];
  const isLanguage = primary && new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(primary);
  // Some file extensions, as in `errors.ts.md`, are also the codes of languages.
  return isLanguage && tag !== 'ts' && tag !== 'sh' ? tag : undefined;
}

export function languageOf({ language = DEFAULT_LANGUAGE }: RegistryDefinition): string {
  return language;
}

/** Returns a text's versions by language. An untranslated text is in `language`. */
export function versionsOf(text: Text, language: string): Record<string, string> {
  return typeof text === 'string' ? { [language]: text } : text;
}

/** Picks the version in the first of `languages` that has one, in any regional variant, or else the first version. */
export function versionIn(versions: Readonly<Record<string, string>>, ...languages: string[]): string | undefined {
  const primaryOf = (tag: string) => tag.split('-')[0];
  const variantOf = (language: string) => Object.keys(versions).find((tag) => primaryOf(tag) === primaryOf(language));
  const found = languages.map((language) => versions[language] ?? versions[variantOf(language) ?? '']);
  return found.find((text) => text !== undefined) ?? Object.values(versions)[0];
}

/** Returns a registry with one version of each text: that in `language`, or else that in its own. */
export function inLanguage(registry: RegistryDefinition, language: string): RegistryDefinition {
  const { language: own = DEFAULT_LANGUAGE, ...copy } = JSON.parse(JSON.stringify(registry)) as RegistryDefinition;
  for (const [entry] of definitionsIn(copy)) {
    for (const key of TEXT_KEYS) entry[key] &&= versionIn(versionsOf(entry[key], own), language, own);
  }
  return language === DEFAULT_LANGUAGE ? copy : { language, ...copy };
}

/** Returns the languages that a registry has a text in, starting with its own. */
export function languagesIn(registry: RegistryDefinition): string[] {
  const own = languageOf(registry);
  const texts = [...definitionsIn(registry)].flatMap(([entry]) => TEXT_KEYS.map((key) => entry[key] ?? {}));
  return [...new Set([own, ...texts.flatMap((text) => Object.keys(versionsOf(text, own)))])];
}
