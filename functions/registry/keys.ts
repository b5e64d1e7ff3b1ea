// The keys of a registry. Its types, reader, JSON Schema, merge, diff, pages and editor support follow from this table.
import { series } from '../text/wording.ts';
import { RETRIES, translated, VALUE_TYPES, type Values, type ValueType } from './value-types.ts';

export type Level = 'root' | 'code' | 'reason';

export interface KeyRow {
  readonly type: keyof Values;
  readonly in: readonly Level[];
  /** Shown by completion, hover and the JSON Schema. */
  readonly meaning: string;
  /** An entry's key needs a label for pages, in English, Portuguese and Spanish. */
  readonly label?: readonly [string, string, string];
  /** Other labels that a Markdown registry may use for it. */
  readonly otherLabels?: RegExp;
  /** The value may be a mapping by language. Files are then merged and compared language by language. */
  readonly translated?: true;
  /** A preset's `registryRequires` can name it. */
  readonly requirable?: true;
  /** It changes what an entry means, so when files are merged, only the one that owns the entry can set it. */
  readonly ownerOnly?: true;
  /** Changing or removing it breaks clients. Setting it for the first time does not. */
  readonly breaks?: true;
  /** A rename does not copy it to the new entry. */
  readonly staysOnRename?: true;
  /** The HTML page leaves it out. */
  readonly internal?: true;
}

const ENTRY = ['code', 'reason'] as const;

/** Pages and converted files list the keys in this order. */
// biome-ignore format: each row has its behaviour on the first line, and its wording below
export const KEYS = {
  language: { type: 'language', in: ['root'],
    meaning: 'The language of untranslated texts. The default is en.' },
  status: { type: 'statuses', in: ['code'], requirable: true, ownerOnly: true, breaks: true,
    meaning: 'The statuses under which the code is returned. The default is the one in its name, or any.',
    label: ['Status', 'Status', 'Estado'], otherLabels: /^(?:(?:http )?status(?:es)?|estados)$/iu },
  name: { type: 'identifier', in: ENTRY, ownerOnly: true, staysOnRename: true,
    meaning: 'The name of its constants and types in generated code, such as OutOfCredit.',
    label: ['Name in code', 'Nome no código', 'Nombre en el código'] },
  description: { type: 'text', in: ENTRY, translated: true, requirable: true,
    meaning: 'The business context that justifies the entry.',
    label: ['Description', 'Descrição', 'Descripción'], otherLabels: /^(?:descri[çc][ãa]o|descripcion)$/iu },
  title: { type: 'text', in: ENTRY, translated: true, requirable: true, ownerOnly: true,
    meaning: 'A short summary that is the same in every occurrence of the error.',
    label: ['Error title', 'Título do erro', 'Título del error'] },
  message: { type: 'text', in: ENTRY, translated: true, requirable: true,
    meaning: 'What went wrong, for a developer to read.',
    label: ['Message', 'Mensagem', 'Mensaje'] },
  params: { type: 'values', in: ENTRY, ownerOnly: true,
    meaning: 'The values that fill a {name} in the message and are not sent, each with its type or schema.',
    label: ['Message parameters', 'Parâmetros da mensagem', 'Parámetros del mensaje'] },
  fields: { type: 'values', in: ENTRY, ownerOnly: true,
    meaning: 'The values that are sent in the error and can fill the message too, each with its type or schema.',
    label: ['Error fields', 'Campos do erro', 'Campos del error'] },
  retry: { type: 'retry', in: ENTRY, requirable: true, ownerOnly: true, breaks: true,
    meaning: `When a client may send the request again: ${series(RETRIES, 'or')}.`,
    label: ['Retry', 'Retentativa', 'Reintento'],
    otherLabels: /^(?:retry(?:able)?|retentativa|nova tentativa|reintent(?:o|ar|able))\??$/iu },
  treatment: { type: 'steps', in: ENTRY, translated: true, requirable: true,
    meaning: 'What the client should do about it.',
    label: ['Suggested treatment', 'Tratamento sugerido', 'Tratamiento sugerido'],
    otherLabels: /^(?:treatment|tratamento|tratamiento)$/iu },
  docs: { type: 'url', in: ['root', ...ENTRY], requirable: true,
    meaning: 'The URL of a page about the error. At the top of a file, it is the default for its entries, and may have {code} and {reason}.',
    label: ['Documentation', 'Documentação', 'Documentación'], otherLabels: /^(?:docs|documenta(?:[çc][ãa]o|cion))$/iu },
  owner: { type: 'text', in: ENTRY, requirable: true, internal: true,
    meaning: 'The team that is responsible for the entry.',
    label: ['Owner', 'Responsável', 'Responsable'], otherLabels: /^responsavel$/iu },
  deprecated: { type: 'deprecation', in: ENTRY, ownerOnly: true, staysOnRename: true,
    meaning: 'True, or a sentence that says why the entry should no longer be used.',
    label: ['Deprecated', 'Obsoleto', 'Obsoleto'] },
  replacedBy: { type: 'replacement', in: ENTRY, ownerOnly: true, staysOnRename: true,
    meaning: 'The registered code or reason to use instead. It implies deprecated.',
    label: ['Replaced by', 'Substituído por', 'Reemplazado por'], otherLabels: /^substituido por$/iu },
} as const satisfies Record<string, KeyRow>;

/** The meanings of the keys that bring entries into a registry, and have no value of their own. */
export const STRUCTURE_KEYS: Readonly<Record<string, string>> = {
  extends: 'Starts from the built-in registry. Without it, the registry has only its own entries.',
  codes: 'The codes that a contract may declare.',
  reasons: 'The causes that this code is returned for.',
};

type Rows = typeof KEYS;
type Key = keyof Rows;
type Flag = { [F in keyof KeyRow]-?: true extends KeyRow[F] ? F : never }[keyof KeyRow];
export type KeyWith<F extends Flag> = { [K in Key]: F extends keyof Rows[K] ? K : never }[Key];
export type KeyIn<L extends Level> = { [K in Key]: L extends Rows[K]['in'][number] ? K : never }[Key];
export type ValueOf<K extends Key> = Values[Rows[K]['type']];
export type EntryKey = KeyIn<'code' | 'reason'>;
/** A table with a row for each type of value that an entry can have. A new type does not compile until it is added. */
export type ByType<Row> = Record<Rows[EntryKey]['type'], Row>;

const ALL_KEYS = Object.keys(KEYS) as Key[];
const keysIn = <L extends Level>(...levels: L[]) =>
  ALL_KEYS.filter((key) => levels.some((level) => rowOf(key)?.in.includes(level))) as KeyIn<L>[];
export const ENTRY_KEYS = keysIn('code', 'reason');
export const TEXT_KEYS = keysWith('translated');

/** The keys of each level, as messages and completion list them: the usual ones first. */
export const KEYS_BY_LEVEL: Readonly<Record<Level, readonly string[]>> = {
  root: ['extends', ...keysIn('root'), 'codes'],
  code: [...new Set(['description', 'status', 'message', 'retry', 'treatment', 'reasons', ...keysIn('code')])],
  reason: [...new Set(['message', 'retry', 'treatment', ...keysIn('reason')])],
};

/** The type of each key that has a value at this level, in the table's order. */
export const typesIn = (level: Level): [string, ValueType<unknown>][] =>
  keysIn(level).map((key) => {
    const type = VALUE_TYPES[KEYS[key].type];
    return [key, rowOf(key)?.translated ? translated(type) : type];
  });

export function rowOf(key: string): KeyRow | undefined {
  return Object.hasOwn(KEYS, key) ? KEYS[key as Key] : undefined;
}

/** Returns the keys that have a flag, starting with `first`. */
export function keysWith<F extends Flag>(flag: F, ...first: KeyWith<F>[]): KeyWith<F>[] {
  return [...new Set([...first, ...(ALL_KEYS.filter((key) => flag in KEYS[key]) as KeyWith<F>[])])];
}

/** Formats each value that an entry in one language has, by its type. Those that give no text are left out. */
export function formatValues(
  entry: { readonly [K in EntryKey]?: unknown },
  formats: { [T in keyof ByType<unknown>]: (value: Values[T]) => string | false | undefined },
): [EntryKey, string][] {
  return ENTRY_KEYS.flatMap((key) => {
    const text = entry[key] !== undefined && formats[KEYS[key].type](entry[key] as never);
    return text ? [[key, text]] : [];
  });
}
