import { ENTRY_KEYS, type EntryKey, KEYS, type KeyRow } from '../keys.ts';
import { bare } from './markdown-text.ts';

export type PageField = EntryKey | 'reason' | 'operations' | 'example';

/** The labels of a page's bullets and columns. */
const LABELS: Record<PageField, Pick<KeyRow, 'otherLabels'> & Required<Pick<KeyRow, 'label'>>> = {
  ...KEYS,
  reason: { label: ['Reason', 'Motivo', 'Motivo'], otherLabels: /^(?:raz[ãa]o|raz[óo]n)$/iu },
  /** A generated page lists the operations that return an error. They are not a part of the registry. */
  operations: { label: ['Returned by', 'Retornado por', 'Devuelto por'] },
  /** Nor is the example body that a generated page shows. */
  example: { label: ['Example body', 'Corpo de exemplo', 'Cuerpo de ejemplo'] },
};

/** Picks one of three wordings, in English, Portuguese and Spanish. Any other language gets the English one. */
export function inPageLanguage<T>(language: string, english: T, portuguese: T, spanish: T): T {
  return { pt: portuguese, es: spanish }[language.split('-')[0] as string] ?? english;
}

export function labelOf(field: PageField, language: string): string {
  return inPageLanguage(language, ...LABELS[field].label);
}

/** Returns the field that a label stands for. A label that starts with `x-` stands for itself. */
export function fieldOf(label: string): Exclude<PageField, 'example'> | `x-${string}` | undefined {
  const text = bare(label)
    .replace(/^_+|_+$/g, '')
    .normalize();
  if (/^x-[\w.-]+$/.test(text)) return text as `x-${string}`;
  const isSame = (wording: string) => wording.toLowerCase() === text.toLowerCase();
  const fields = ['reason', 'operations', ...ENTRY_KEYS] as const;
  return fields.find((field) => LABELS[field].label.some(isSame) || LABELS[field].otherLabels?.test(text));
}

/** Whether a list item's text is the label above a generated page's example body. */
export function isExampleLabel(text: string): boolean {
  return LABELS.example.label.some((label) => text.trim() === `**${label}**:`);
}

/** The wording of `deprecated: true`. */
export function yesIn(language: string): string {
  return inPageLanguage(language, 'Yes.', 'Sim.', 'Sí.');
}

/** Reads the text after "Deprecated", which is yes, no, or a sentence that says why. */
export function deprecationIn(text: string): boolean | string {
  if (/^(?:yes|true|sim|s[íi]|)\.?$/iu.test(text)) return true;
  return /^(?:no|false|n[ãa]o)\.?$/iu.test(text) ? false : text;
}
