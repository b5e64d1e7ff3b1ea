import { isMapping, type Mapping, member, type Path } from '../../document/node.ts';
import type { RegistryDefinition } from '../definition.ts';
import type { RegistryFile } from './text.ts';

/**
 * Merges registry files. They may add to each other's codes or repeat each other, but two different values for one
 * field are reported as a clash.
 */
export function mergeRegistries(files: readonly RegistryFile[]): { definition: RegistryDefinition; clashes: string[] } {
  const definition: Mapping = {};
  const clashes: string[] = [];
  // A Markdown page and its output from "registry convert" differ only in link style, which must not count as a clash.
  const inlined = new Map<unknown, string>(files.flatMap((file) => [...(file.inlined ?? [])]));
  const textOfValue = (value: unknown) => inlined.get(value) ?? String([value].flat().sort());
  const same = (left: unknown, right: unknown) => textOfValue(left) === textOfValue(right);
  const add = (into: Mapping, from: Mapping, path: Path, file: RegistryFile): void => {
    for (const [key, value] of Object.entries(from)) {
      const at = [...path, key];
      if (isMapping(value)) {
        if (!Object.hasOwn(into, key)) into[key] = {};
        add(into[key] as Mapping, value, at, file);
      } else if (into[key] === undefined) into[key] = value;
      else if (!same(into[key], value) && key !== '$schema') {
        const first = files.find((other) => at.reduce<unknown>(member, other.definition) !== undefined) as RegistryFile;
        clashes.push(
          `${file.formatLocation(at)}: The ${key} of ${path.at(-1)} clashes with the one at ${first.formatLocation(at)}. Make them equal, or keep one.`,
        );
      }
    }
  };
  for (const file of files) add(definition, file.definition as Mapping, [], file);
  return { definition, clashes };
}
