/** Gives a header's value by its name in lower case; repeated ones are joined with commas. */
export type HeaderLookup = (name: string) => string | undefined;

/** A response's body: its text, which may be empty, or why there is none to judge. */
export type RecordedBody = { readonly text: string } | { readonly missing: 'not-recorded' | 'cut' };

/** One request and its response. It holds secrets, so none of its text may reach an output unmasked. */
export interface Exchange {
  /** In upper case. */
  readonly method: string;
  /** A whole URL, or only a path and query where the recording has no origin, as in an access log. */
  readonly url: string;
  /** Under 100 for a request that failed. */
  readonly status: number;
  /** Absent where the recording has no headers. */
  readonly requestHeader?: HeaderLookup;
  readonly responseHeader?: HeaderLookup;
  /** Decoding may be costly, so it waits until a rule asks. */
  body(): RecordedBody;
  /** Whether the response had any body, where the recording tells. It costs no decoding. */
  readonly hasBody?: boolean;
  /** Equal for requests with the same body. Only retries ask for it. */
  requestBody?(): string;
  /** When the request was sent and when its response ended, in milliseconds since 1970. Only retries ask. */
  times?(): { readonly sent: number; readonly ended: number } | undefined;
}

/** Where a recording has an exchange. */
export interface Occurrence {
  readonly recording: string;
  readonly unit: 'entry' | 'line';
  /** Counts from 1. */
  readonly number: number;
}
