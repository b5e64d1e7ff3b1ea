const normalise = (text: string) => text.replace(/\s+/g, ' ').trim().toLowerCase();

/** The line, or line and column, at the end of a place such as `api.yaml:14:9`. */
const POSITION = /(?::\d+){1,2}$/;

/** The text of something that the filter can find, prepared for comparison. */
export interface Searchable {
  readonly text: string;
  readonly place: string;
}

/** The file of `place` counts as text. Its line and column do not, or `404` would find whatever is on line 404. */
export function searchable(fields: readonly (string | false | undefined)[], place = ''): Searchable {
  const texts = [...fields, place.replace(POSITION, '')].map((field) => normalise(field || ''));
  return { text: texts.join('\n'), place: normalise(place) };
}

/** The text filter: words and "quoted phrases", which must all be found, in any order. */
export class Query {
  readonly #terms: readonly string[];

  constructor(text: string) {
    this.#terms = [...text.matchAll(/["“]([^"“”]*)["”]?|\S+/g)]
      .map(([word, phrase]) => normalise(phrase ?? word))
      .filter(Boolean);
  }

  get isEmpty(): boolean {
    return this.#terms.length === 0;
  }

  /** Returns true if each term is in at least one of the parts. */
  matches(...parts: (Searchable | undefined)[]): boolean {
    return this.#terms.every((term) => parts.some((part) => part && has(part, term)));
  }
}

function has({ text, place }: Searchable, term: string): boolean {
  return text.includes(term) || (POSITION.test(term) && `${place}:`.includes(`${term}:`));
}
