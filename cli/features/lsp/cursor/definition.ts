import type { DefinitionParams, Location } from 'vscode-languageserver';
import type { ServerView } from '../view.ts';
import { candidatesAtCursor } from './candidates.ts';
import { cursorAt } from './cursor.ts';

export async function definition(view: ServerView, request: DefinitionParams): Promise<Location[]> {
  const cursor = await cursorAt(view, request);
  const locations = new Map<string, Location>();
  const candidates = cursor?.contexts.flatMap((context) => candidatesAtCursor(context, cursor.token.text));
  for (const candidate of candidates ?? []) {
    for (const { file, line, character } of candidate.definitions?.() ?? []) {
      const range = { start: { line, character }, end: { line, character: character + candidate.text.length } };
      locations.set(`${file}:${line}:${character}`, { uri: view.uriOf(file), range });
    }
  }
  return [...locations.values()];
}
