import { count } from '../../../functions/text/wording.ts';
import type { Audit } from '../../../functions/traffic/audit.ts';
import type { Exchange } from '../../../functions/traffic/exchange.ts';
import { progressLine } from '../../output/terminal.ts';
import { keepHeapFlat } from './flat-heap.ts';
import { readRecording } from './recordings/read.ts';
import type { Recording } from './recordings/recording.ts';

/** Passes every exchange of the recordings to the audit, and shows progress on a terminal. */
export async function checkRecordings(recordings: readonly Recording[], audit: Audit, quiet: boolean): Promise<void> {
  // A pipe has no size.
  const size = recordings.reduce((sum, { size = Number.POSITIVE_INFINITY }) => sum + size, 0);
  let [bytes, exchanges] = [0, 0];
  const share = () => (Number.isFinite(size) ? ` (${Math.min(99, Math.floor((100 * bytes) / size))}%)` : '');
  const progress = quiet ? undefined : progressLine(() => `Read ${count(exchanges, 'exchange')}${share()}`);
  const watchHeap = keepHeapFlat();
  const onBytes = (more: number) => {
    watchHeap();
    bytes += more;
    progress?.(0, 1);
  };
  try {
    for (const recording of recordings) {
      const onExchange = (exchange: Exchange, number: number) => {
        exchanges++;
        audit.add(exchange, { recording: recording.name, unit: recording.unit ?? 'entry', number });
      };
      await readRecording(recording, onExchange, onBytes);
      audit.endRecording();
    }
  } finally {
    progress?.(1, 1);
  }
}
