import type { Exchange, Occurrence } from '../../../../functions/traffic/exchange.ts';

export interface Recording {
  /** The name to show in messages, which is safe to print. */
  readonly name: string;
  /** Absent for standard input. */
  readonly file?: string;
  /** The size of the file in bytes. It is undefined for a pipe. */
  readonly size?: number;
  /** Whether exchanges are numbered by entry or by line. The reader sets this before the first exchange. */
  unit?: Occurrence['unit'];
  /** How many lines of a log were not requests. The reader sets this at the end. */
  skippedLines?: number;
  /** The reader sets this at the end. */
  incomplete?: Incomplete;
}

/** Counts the exchanges of which a recording has only a part. */
export interface Incomplete {
  /** Requests whose response is not in the recording. */
  readonly requests: number;
  /** Responses whose request is not in the recording. */
  readonly responses: number;
}

/** `number` is the number of the entry or line, starting at 1. */
export type OnExchange = (exchange: Exchange, number: number) => void;

/** A chunk may be overwritten once the next is asked for. */
export type Chunks = AsyncIterableIterator<Buffer>;

/** Returns the bytes of a body that a HAR keeps in another file, or undefined if that file is missing. */
export type Attachments = (name: string) => Buffer | undefined;

/** The status of a request that got no response. */
export const NO_RESPONSE = 0;

/** An error in a recording. Its message never quotes the recording, and the caller adds the recording's name. */
export class Unreadable extends Error {
  /** Such as `entry 7`. */
  place: string | undefined;
}

export const cutShort = () => new Unreadable('the recording is cut short');
