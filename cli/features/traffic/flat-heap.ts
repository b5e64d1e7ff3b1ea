import v8 from 'node:v8';

/** The most that the young generation takes in Node 20. Later releases let it grow to several times that. */
const YOUNG_BYTES = 32 * 2 ** 20;

/**
 * A long recording leaves little but garbage, and V8 would let that grow to four times what is in use. Gives a function
 * to call now and then. Neither flag is a limit: a heap that needs more still gets it.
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
