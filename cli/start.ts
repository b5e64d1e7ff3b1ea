/** Runs the command as this process. */
export function start(main: (argv: readonly string[]) => Promise<number>): void {
  // A reader that closes early is no failure: the write that meets it ends the output.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  // Until a verdict is in, ending for any reason must not look like a pass.
  process.exitCode = 2;
  main(process.argv.slice(2)).then((exitCode) => {
    process.exitCode = exitCode;
  });
}
