/** Gives a header's value by its name in lower case; repeated ones are joined with commas. */
export type HeaderLookup = (name: string) => string | undefined;

/** A response's body: either its text, which may be empty, or the reason why the recording does not have it. */
export type RecordedBody = { readonly text: string } | { readonly missing: 'not-recorded' | 'cut' };

/** One request and its response. It may hold secrets, so its text must be masked before it reaches any output. */
export interface Exchange {
  /** In upper case. */
  readonly method: string;
  /** A whole URL, or only a path and query where the recording has no origin, as in an access log. */
  readonly url: string;
  /** It is below 100 if the request got no response. */
  readonly status: number;
  /** Absent where the recording has no headers. */
  readonly requestHeader?: HeaderLookup;
  readonly responseHeader?: HeaderLookup;
  /** True if `responseHeader` finds nothing because the source left every header out. Content-Type is then unknown. */
  readonly headersOmitted?: boolean;
  /** This is a function because decoding can be slow, and most bodies are never needed. */
  body(): RecordedBody;
  /** Whether the response had a body, if the recording says so. Reading this does not decode the body. */
  readonly hasBody?: boolean;
  /**
   * Returns false if the body is known, without decoding it, to be larger than `size` or to have none of these texts. A
   * recording needs this only if `body` is slow.
   */
  mayContain?(texts: readonly string[], size: number): boolean;
  /** Returns a string that is equal for requests with the same body. Only the retry check calls it. */
  requestBody?(): string;
  /** When the request was sent and its response ended, in milliseconds since 1970. Only the retry check calls it. */
  times?(): { readonly sent: number; readonly ended: number } | undefined;
}

/** The position of an exchange in a recording. */
export interface Occurrence {
  readonly recording: string;
  readonly unit: 'entry' | 'line';
  /** Counts from 1. */
  readonly number: number;
}
