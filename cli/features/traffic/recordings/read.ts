import fs from 'node:fs';
import { causeOf, UserError } from '../../../files/user-error.ts';
import { attachmentsBeside, NO_ATTACHMENTS } from './attachments.ts';
import { readDocument } from './document.ts';
import { readLog } from './log.ts';
import { isDocument } from './recognise.ts';
import { type Attachments, type Chunks, type OnExchange, type Recording, Unreadable } from './recording.ts';
import { asUtf8, chunksOf, isZip, type PeekedStream, peek, unpacked } from './stream.ts';

/** Calls `onExchange` for each exchange of a recording, in order, and `onBytes` with the size of each chunk read. */
export async function readRecording(
  recording: Recording,
  onExchange: OnExchange,
  onBytes?: (count: number) => void,
): Promise<void> {
  const { file, size } = recording;
  const regularFile = size === undefined ? undefined : file;
  const stored = counted(
    regularFile ? chunksOf(regularFile) : file ? fs.createReadStream(file) : process.stdin,
    onBytes,
  );
  try {
    const raw = await peek(stored);
    const opened = await unpacked(raw);
    if (isZip(opened.head)) {
      const { Archive } = await import('./archive.ts');
      const inPlace = opened === raw ? regularFile : undefined;
      if (inPlace) onBytes?.(-raw.head.length);
      await Archive.with(inPlace ?? opened.chunks, async (archive) => {
        const { chunks, attachments } = archive.har(inPlace ? onBytes : undefined);
        await readText(recording, await unpacked(await peek(chunks)), attachments, onExchange);
      });
    } else await readText(recording, opened, regularFile ? attachmentsBeside(regularFile) : NO_ATTACHMENTS, onExchange);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw new UserError(`${recording.name}${error.place ? `, ${error.place}` : ''}: ${error.message}.`);
  } finally {
    await stored.return?.();
  }
}

async function readText(
  recording: Recording,
  opened: PeekedStream,
  attachments: Attachments,
  onExchange: OnExchange,
): Promise<void> {
  const { head, chunks } = await asUtf8(opened);
  const start = head.toString('latin1').trimStart();
  // An empty log is normal just after rotation. Any other empty file is an error.
  const isBlank = start === '' && !/[._-]log(?:[.-]\d+)?(?:\.gz)?$/i.test(recording.name);
  recording.unit = isBlank || isDocument(start) ? 'entry' : 'line';
  try {
    if (isBlank && head.length < 1024) throw new Unreadable('it is empty');
    if (recording.unit === 'entry') recording.incomplete = await readDocument(chunks, attachments, onExchange);
    else Object.assign(recording, await readLog(chunks, onExchange));
  } finally {
    await chunks.return?.();
  }
}

async function* counted(stream: AsyncIterable<Buffer>, onBytes?: (count: number) => void): Chunks {
  try {
    for await (const chunk of stream) {
      onBytes?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw new Unreadable(`cannot read it: ${causeOf(error)}`);
  }
}
