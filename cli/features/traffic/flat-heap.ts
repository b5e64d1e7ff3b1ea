import v8 from 'node:v8';

/** The largest size of V8's young generation in Node 20. Later releases let it grow to several times that. */
const YOUNG_BYTES = 32 * 2 ** 20;

/**
 * Makes V8 collect garbage sooner. Reading a long recording creates mostly garbage, which V8 would let grow to four
 * times the live data. Call the returned function regularly. Neither flag limits the heap if it needs to grow.
 */
export function keepHeapFlat(): () => void {
  v8.setFlagsFromString('--heap-growing-percent=50');
  let isHeld = false;
  return () => {
    if (isHeld) return;
    const young = v8.getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    isHeld = !young || young.space_size >= YOUNG_BYTES;
    if (isHeld) v8.setFlagsFromString('--semi-space-growth-factor=1');
  };
}
