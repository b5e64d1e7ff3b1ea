import type { DefinitionParams, Location } from 'vscode-languageserver';
import type { View } from '../view.ts';
import { entriesAt } from './candidates.ts';
import { cursorAt } from './cursor.ts';

export async function definition(view: View, request: DefinitionParams): Promise<Location[]> {
  const cursor = await cursorAt(view, request);
  const locations = new Map<string, Location>();
  for (const entry of cursor ? entriesAt(cursor) : []) {
    for (const { file, line, character } of entry.places?.() ?? []) {
      const range = { start: { line, character }, end: { line, character: character + entry.text.length } };
      locations.set(`${file}:${line}:${character}`, { uri: view.uriOf(file), range });
    }
  }
  return [...locations.values()];
}
