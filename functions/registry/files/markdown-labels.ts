import { bare } from './markdown-text.ts';

/** The labels of a page's bullets and columns. Each has a pattern to read it by, and its wording in three languages. */
// biome-ignore format: one label a line
const LABELS = {
  reason: [/^(?:reason|motivo|raz[ãa]o|raz[óo]n)$/iu, 'Reason', 'Motivo', 'Motivo'],
  status: [/^(?:(?:http )?status(?:es)?|estados?)$/iu, 'Status', 'Status', 'Estado'],
  message: [/^(?:message|mensagem|mensaje)$/iu, 'Message', 'Mensagem', 'Mensaje'],
  retry: [/^(?:retry(?:able)?|retentativa|nova tentativa|reintent(?:o|ar|able))\??$/iu, 'Retry', 'Retentativa', 'Reintento'],
  treatment: [/^(?:(?:suggested )?treatment|tratamento(?: sugerido)?|tratamiento(?: sugerido)?)$/iu, 'Suggested treatment', 'Tratamento sugerido', 'Tratamiento sugerido'],
  description: [/^(?:description|descri[çc][ãa]o|descripci[óo]n)$/iu, 'Description', 'Descrição', 'Descripción'],
  docs: [/^(?:docs|documenta(?:tion|[çc][ãa]o|ci[óo]n))$/iu, 'Documentation', 'Documentação', 'Documentación'],
  owner: [/^(?:owner|respons[áa]vel|responsable)$/iu, 'Owner', 'Responsável', 'Responsable'],
  deprecated: [/^(?:deprecated|obsoleto)$/iu, 'Deprecated', 'Obsoleto', 'Obsoleto'],
  replacedBy: [/^(?:replaced by|substitu[íi]do por|reemplazado por)$/iu, 'Replaced by', 'Substituído por', 'Reemplazado por'],
  /** A generated page lists the operations that return an error. They are not a part of the registry. */
  operations: [/^(?:returned by|retornado por|devuelto por)$/iu, 'Returned by', 'Retornado por', 'Devuelto por'],
} as const;

export type PageField = keyof typeof LABELS;

/** Picks one of three wordings, in English, Portuguese and Spanish. Any other language gets the English one. */
export function inPageLanguage<T>(language: string, english: T, portuguese: T, spanish: T): T {
  return { pt: portuguese, es: spanish }[language.split('-')[0] as string] ?? english;
}

export function labelOf(field: PageField, language: string): string {
  const [, english, portuguese, spanish] = LABELS[field];
  return inPageLanguage<string>(language, english, portuguese, spanish);
}

/** Returns the field that a label stands for. A label that starts with `x-` stands for itself. */
export function fieldOf(label: string): PageField | `x-${string}` | undefined {
  const text = bare(label)
    .replace(/^_+|_+$/g, '')
    .normalize();
  if (/^x-[\w.-]+$/.test(text)) return text as `x-${string}`;
  return (Object.keys(LABELS) as PageField[]).find((field) => LABELS[field][0].test(text));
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
