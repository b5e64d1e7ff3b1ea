#!/usr/bin/env node
import { loadBundle } from './code-cache.ts';

// A reader that closes early is no failure: the write that meets it ends the output.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

// Until a verdict is in, ending for any reason must not look like a pass.
process.exitCode = 2;
loadBundle(__dirname)
  .bundle.main(process.argv.slice(2))
  .then((exitCode) => {
    process.exitCode = exitCode;
  });
