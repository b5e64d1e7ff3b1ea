// The warnings of "registry check" about the names of entries and the values in their texts.
import type { Path } from '../../../functions/document/node.ts';
import type { Problem } from '../../../functions/document/problem.ts';
import { definitionsIn, entryPath } from '../../../functions/registry/definition.ts';
import { comparableName } from '../../../functions/registry/entry-problems.ts';
import type { RegistryFile } from '../../../functions/registry/files/text.ts';
import { languageOf, versionsOf } from '../../../functions/registry/languages.ts';
import { shortNameOf } from '../../../functions/registry/names.ts';
import type { Registry } from '../../../functions/registry/registry.ts';
import { namesInBraces } from '../../../functions/registry/values.ts';
import { groupBy } from '../../../functions/remember.ts';
import { suggestion } from '../../../functions/text/nearest.ts';
import { printable } from '../../../functions/text/wording.ts';

export interface RegistryWarning extends Problem {
  /** It does not change the exit code, even under `-F warn`. */
  readonly isAdvice?: boolean;
}

export function* valueWarnings(files: readonly RegistryFile[], registry: Registry): Iterable<RegistryWarning> {
  const entries = [...registry.codes.keys()].flatMap((code) =>
    [undefined, ...registry.reasonsOf(code)].map((reason) => ({ code, reason, ...registry.entryOf(code, reason) })),
  );
  // A registry without values may have braces for a formatter of its own, and its check must keep passing.
  const hasValues = entries.some(({ params, fields }) => params ?? fields);
  const unnamed = groupBy(
    entries.filter(({ name }) => name === undefined),
    ({ code, reason }) => comparableName(shortNameOf(reason ?? code)),
  );

  for (const { definition, locate } of files) {
    for (const [entry, code, reason] of definitionsIn(definition)) {
      const owner = reason ?? code;
      const warning = (path: Path, message: string) => ({
        at: locate([...entryPath(code, reason), ...path]),
        message: printable(message),
      });
      const values = registry.valuesOf(code, reason).map(({ name }) => name);
      for (const key of ['message', 'title'] as const) {
        const written = entry[key] ?? {};
        for (const [language, text] of Object.entries(versionsOf(written, languageOf(definition)))) {
          const [path, what] = typeof written === 'string' ? [[key], key] : [[key, language], `${language} ${key}`];
          for (const name of namesInBraces(text).filter(
            (one) => values.includes(one) || /^[\p{L}\d_.-]+$/u.test(one),
          )) {
            const start = `the ${what} of ${owner} has {${name}}`;
            if (key === 'title')
              yield warning(path, `${start}, but a title is never filled in. Move it to the message.`);
            else if (!values.includes(name)) {
              const advice = suggestion(name, values) || ' To fill it in, add it to "params" or "fields".';
              const message = `${start}, which is neither a parameter nor a field, so it is sent as it is.${advice}`;
              yield { ...warning(path, message), isAdvice: !hasValues };
            }
          }
        }
      }

      const inForce = registry.entryOf(code, reason);
      const messages = inForce?.translations.message ?? registry.entryOf(code)?.translations.message ?? {};
      for (const name of Object.keys((inForce?.params && entry.params) ?? {})) {
        if (!Object.values(messages).some((text) => namesInBraces(text).includes(name)))
          yield warning(
            ['params', name],
            `no message of ${owner} uses the parameter ${name}. Write {${name}} in the message, or move it to "fields" to send it.`,
          );
      }

      const rivals = (inForce?.name && entry.name && unnamed.get(comparableName(entry.name))) || [];
      const rival = rivals.find(
        (one) => (one.reason === undefined) === (reason === undefined) && (one.reason ?? one.code) !== owner,
      );
      if (rival)
        yield warning(
          ['name'],
          `the name of ${owner} takes the constant of ${rival.reason ?? rival.code}, which gets a hash in its name instead. Change it, or give that entry a "name" too.`,
        );
    }
  }
}
