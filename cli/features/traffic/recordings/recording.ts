import type { Exchange, Occurrence } from '../../../../functions/traffic/exchange.ts';

export interface Recording {
  /** For a person, and safe to print. */
  readonly name: string;
  /** Absent for standard input. */
  readonly file?: string;
  /** Its bytes as stored, which `onBytes` adds up to. A pipe has none. */
  readonly size?: number;
  /** Set before the first exchange is handed over. */
  unit?: Occurrence['unit'];
}

/** `number` is that of the entry or line, from 1. */
export type OnExchange = (exchange: Exchange, number: number) => void;

/** A chunk may be overwritten once the next is asked for. */
export type Chunks = AsyncIterableIterator<Buffer>;

/** The bytes of a body that a HAR keeps in another file, if that file is there. */
export type Attachments = (name: string) => Buffer | undefined;

/** The status of a request that the service never answered. */
export const NO_RESPONSE = 0;

/** A fault in a recording. Its message never quotes the recording, and lacks only the recording's name. */
export class Unreadable extends Error {
  /** Such as `entry 7`. */
  place: string | undefined;

  constructor(cause: string, place?: string) {
    super(cause);
    this.place = place;
  }
}
