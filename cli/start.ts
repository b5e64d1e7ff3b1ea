/** Runs `main` on this process's arguments and sets the exit code. */
export function start(main: (argv: readonly string[]) => Promise<number>): void {
  // A closed pipe, as with `| head`, is not a failure. The write that fails simply ends the output.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  // If the process ends before `main` returns, that must not look like a pass.
  process.exitCode = 2;
  main(process.argv.slice(2)).then((exitCode) => {
    process.exitCode = exitCode;
  });
}
