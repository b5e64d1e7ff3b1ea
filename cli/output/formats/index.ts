import type { Format } from '../report.ts';
import { codeframe } from './codeframe.ts';
import { json } from './json.ts';

/** The output formats by name. All but the two most common are loaded on demand. */
export const formats: Record<string, () => Format | Promise<Format>> = {
  codeframe: () => codeframe,
  json: () => json,
  stylish: async () => (await import('./stylish.ts')).stylish,
  pretty: async () => (await import('./pretty.ts')).pretty,
  text: async () => (await import('./text.ts')).text,
  junit: async () => (await import('./junit.ts')).junit,
  sarif: async () => (await import('./sarif.ts')).sarif,
  'github-actions': async () => (await import('./github-actions.ts')).githubActions,
  gitlab: async () => (await import('./code-climate.ts')).gitlab,
  'code-climate': async () => (await import('./code-climate.ts')).codeClimate,
  teamcity: async () => (await import('./teamcity.ts')).teamcity,
  markdown: async () => (await import('./markdown.ts')).markdown,
  html: async () => (await import('../html/html.ts')).html,
};

export async function loadFormat(name: string): Promise<Format> {
  return (formats[name] as () => Format | Promise<Format>)();
}
