import { isMapping, type Mapping, member, type Path } from '../../document/node.ts';
import { describeLocation, type Problem } from '../../document/problem.ts';
import { definitionAt, definitionsIn, entryPath, type RegistryDefinition, type Text } from '../definition.ts';
import { defaultLink } from '../docs-template.ts';
import { rowOf } from '../keys.ts';
import { languageOf, versionsOf } from '../languages.ts';
import type { ValueDefinitions } from '../value-schema.ts';
import { valuesIn } from '../values.ts';
import type { RegistryFile } from './text.ts';

/**
 * Merges registry files. They may add to each other's codes, repeat each other or translate each other, but two
 * different values for one field are reported as a clash. The result has the language of the first file.
 */
export function mergeRegistries(files: readonly RegistryFile[]): {
  definition: RegistryDefinition;
  clashes: Problem[];
} {
  const [first] = files;
  if (first && files.length === 1) return { definition: first.definition, clashes: [] };
  const definition: Mapping = {};
  const clashes: Problem[] = [];
  const language = languageOf(first?.definition ?? {});
  // A Markdown page and its output from "registry convert" differ only in link style, which must not count as a clash.
  const inlined = new Map<unknown, string>(files.flatMap((file) => [...(file.inlined ?? [])]));
  const comparable = (value: unknown) =>
    inlined.get(value) ?? (typeof value === 'string' ? value : JSON.stringify(value).replace(/^\[(\d+)\]$/, '$1'));
  const holderAt = (path: Path) =>
    path.reduce((at, key) => (member(at, key) ?? Object.assign(at, { [key]: {} })[key]) as Mapping, definition);

  for (const file of files) {
    const { codes, language: _language, docs: _docs, ...root } = file.definition;
    const own = languageOf(file.definition);
    const isSame = (key: string, left: unknown, right: unknown) => {
      const form =
        rowOf(key)?.type === 'values' ? (one: unknown) => comparableValues(one, own === language) : comparable;
      return form(left) === form(right);
    };
    const set = (holder: Mapping, key: string, value: unknown, at: Path, isSource = (_: RegistryFile) => true) => {
      if (!Object.hasOwn(holder, key)) holder[key] = value;
      else if (!isSame(key, holder[key], value)) {
        const earlier = files.find(
          (other) => at.reduce<unknown>(member, other.definition) !== undefined && isSource(other),
        );
        clashes.push({
          at: file.locate(at),
          message: `The ${at.at(-1)} of ${at.at(-2)} clashes with the one at ${describeLocation((earlier ?? file).locate(at))}. Make them equal, or keep one.`,
        });
      }
    };
    for (const [key, value] of Object.entries(root)) definition[key] ??= value;
    if (codes) holderAt(['codes']);
    for (const [{ reasons: _reasons, ...entry }, code, reason] of definitionsIn(file.definition)) {
      const path = entryPath(code, reason);
      const holder = holderAt(path);
      // The merged registry has no template, because each one applies only to the entries of its own file.
      const link = entry.docs ?? defaultLink(file.definition, code, reason);
      if (link !== entry.docs && ownerOf(files, code, reason) === file) entry.docs = link;
      for (const [key, value] of Object.entries(entry)) {
        const at = [...path, key];
        // Editions give the cause of a deprecation in their own words.
        if (key === 'deprecated' && holder.deprecated && value) continue;
        if (!rowOf(key)?.translated) {
          set(holder, key, value, at);
          continue;
        }
        const versions = holder[key] === undefined ? {} : { ...versionsOf(holder[key] as Text, language) };
        for (const [tag, text] of Object.entries(versionsOf(value as Text, own))) {
          const hasTag = (other: RegistryFile) =>
            tag in versionsOf(at.reduce<unknown>(member, other.definition) as Text, languageOf(other.definition));
          set(versions, tag, text, at, hasTag);
        }
        holder[key] = Object.keys(versions).join() === language ? versions[language] : versions;
      }
    }
  }
  if (first?.definition.language) definition.language = language;
  return { definition: definition as RegistryDefinition, clashes };
}

/** Returns the first file that says something about an entry. To list reasons under a code says nothing about it. */
function ownerOf(files: readonly RegistryFile[], code: string, reason?: string): RegistryFile | undefined {
  const entries = files.map(({ definition }) => definitionAt(definition, code, reason));
  const index = entries.findIndex((entry) => entry && Object.keys(entry).join() !== 'reasons');
  return files[index < 0 ? entries.findIndex(Boolean) : index];
}

/**
 * Returns a text that is equal for equal parameters or fields. Short forms and the order of keys do not count, because
 * a Markdown page does not keep them. An edition in another language may translate the descriptions.
 */
function comparableValues(definitions: unknown, withDescriptions: boolean): string {
  const values = valuesIn({ fields: definitions as ValueDefinitions });
  return JSON.stringify(Object.fromEntries(values.map((value) => [value.name, value])), (key, value) => {
    if (key === 'description' && typeof value === 'string' && !withDescriptions) return undefined;
    if (!isMapping(value)) return value;
    return Object.fromEntries(
      Object.keys(value)
        .sort()
        .map((name) => [name, value[name]]),
    );
  });
}
