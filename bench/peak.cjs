// Preloaded into each measured Node process and its children. On exit, it appends a line with the peak resident memory
// in KiB and the user and system CPU time in seconds, as GNU time does for a native program.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    require('node:fs').appendFileSync(
      process.env.BENCH_USAGE,
      `${maxRSS} ${userCPUTime / 1e6} ${systemCPUTime / 1e6}\n`,
    );
  });
}
