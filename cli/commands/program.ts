import { Command, CommanderError, Option } from 'commander';
import type { Reply } from '../features/reply.ts';
import { hasOutgrownHeap, watchHeap } from '../files/heap.ts';
import { commandName } from '../files/installation.ts';
import { exists } from '../files/paths.ts';
import { describeFailure, UserError } from '../files/user-error.ts';
import { version } from '../files/version.ts';
import { onWriteNote, retryIfChanged } from '../files/write/save.ts';
import { formats } from '../output/formats/index.ts';
import { note } from '../output/terminal.ts';
import { lint } from './lint.ts';
import {
  configOption,
  dryRunOption,
  normalizeArguments,
  presetOption,
  registryOption,
  repeatable,
  retryOption,
  withAttachOptions,
  withBaselineOptions,
  withCheckOptions,
  withRoutingOptions,
  withStandardOptions,
  withTrafficOptions,
} from './options.ts';
import { printReply } from './reply.ts';

const EXAMPLES = `
Examples:
  guardia-oas-lint api.yaml
  guardia-oas-lint specs/ --registry known-errors.yaml
  guardia-oas-lint api.yaml -f codeframe -f sarif -o.sarif lint.sarif
  guardia-oas-lint api.yaml --baseline baseline.json --update-baseline
  guardia-oas-lint review --base origin/main api.yaml
  guardia-oas-lint traffic run.har --contract api.yaml
  guardia-oas-lint explain 409

Exit codes:
  0  no finding at or above the fail severity
  1  at least one such finding
  2  the command could not run, for example on a bad flag or a missing file`;

function examples(): string {
  return EXAMPLES.replace(/^ {2}guardia-oas-lint /gm, () => `  ${commandName()} `);
}

/**
 * These commands read all their contracts before they write, so they can restart in a child process if memory is short.
 */
const RESTARTABLE_COMMANDS = ['lint', 'review', 'traffic', 'list', 'diff', 'add', 'rename', 'init'];
/** Matches an output such as /dev/fd/3. A child process would not inherit it, so such a run cannot restart. */
const OWN_DESCRIPTOR = /\/dev\/(?:stderr|fd\/)|\/proc\/self\//;

/** Without this, `generate` would be read as a contract to lint, and its options as mistakes. */
function rejectBareSubcommand(word: string | undefined, parent: Command): void {
  if (word === undefined || !parent.commands.some((command) => command.name() === word) || exists(word)) return;
  const orLint = word === 'check' ? ' To check a contract, use "lint".' : '';
  throw new UserError(`"${word}" is neither a command nor a file. Did you mean "${parent.name()} ${word}"?${orLint}`);
}

/**
 * Parses the arguments, runs the command and returns its exit code. Every command except `lint` is loaded on demand.
 */
export async function main(argv: readonly string[]): Promise<number> {
  let exitCode = 0;
  const action =
    <A extends unknown[]>(run: (...args: A) => Promise<number>) =>
    async (...args: A) => {
      exitCode = await run(...args);
    };
  const reply = <A extends unknown[]>(run: (...args: A) => Promise<Reply>) =>
    action(async (...args: A) => printReply(await retryIfChanged(() => run(...args))));

  const program = new Command('guardia-oas-lint')
    .description("Checks OpenAPI contracts against a standard for statuses and errors. Guardia's is the default.")
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        note(
          text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    });

  const lintCommand = withCheckOptions(program.command('lint', { isDefault: true }), Object.keys(formats))
    .description('lint contracts (the default command)')
    .argument('[contracts...]', 'files, folders or globs; - for standard input')
    .option('--project', 'with no contracts named and no settings file, lint the working folder')
    .option('--check-generated', 'also fail if a file of the "generate" setting is out of date')
    .option('--stdin-filepath <file>', 'the file name to use for standard input');
  withBaselineOptions(lintCommand)
    .option('--fix', 'fix the findings that have a safe automatic fix')
    .option('--unsafe-fixes', 'with --fix or --fix-dry-run, also make edits that change what the contract promises')
    .option('--only <rule>', "with --fix or --fix-dry-run, make only this rule's fixes; repeat for several", repeatable)
    .addOption(dryRunOption())
    .addHelpText('after', examples)
    .action(action(lint));

  withCheckOptions(program.command('review'), Object.keys(formats))
    .description('show what a change does to findings and to the error contract')
    .argument('[contracts...]', 'files, folders or globs (default: those of the settings)')
    .option(
      '--base <ref>',
      'the git ref that the change is to be merged into (default, with settings: the default branch)',
    )
    .addOption(
      new Option(
        '--base-dir <folder>',
        'an earlier copy of the working folder, to compare with instead of git',
      ).conflicts('base'),
    )
    .option('--fail-on-breaking', 'also fail on a breaking change')
    .action(action(async (contracts, options) => (await import('./review.ts')).review(contracts, options)));

  withTrafficOptions(program.command('traffic'), Object.keys(formats))
    .description('check recorded responses against their contract')
    .argument('[recordings...]', 'HAR files, Playwright zips or access logs, or folders or globs; - for standard input')
    .action(action(async (recordings, options) => (await import('./traffic.ts')).traffic(recordings, options)));

  withStandardOptions(program.command('explain'))
    .description('explain a rule, a status, a code or a reason; with nothing, list the rules')
    .argument('[topic]', 'such as status-method, 409 or LEDGER_NOT_FOUND')
    .action(reply(async (topic, options) => (await import('./explain.ts')).explain(topic, options)));

  const registry = program.command('registry').description('check, list, compare or change a Known Errors registry');
  registry
    .command('check')
    .description('validate a registry')
    .argument('[files...]', 'registry files, which are merged (default: those of the settings, or known-errors.yaml)')
    .addOption(configOption())
    .addOption(presetOption())
    .addOption(registryOption())
    .addOption(
      new Option('-F, --fail-severity <level>', 'with warn, a warning exits 1')
        .choices(['error', 'warn'])
        .default('error'),
    )
    .action(reply(async (files, options) => (await import('./registry.ts')).registryCheck(files, options)));
  withStandardOptions(registry.command('list'))
    .description("list the registry's entries and the operations that use them")
    .argument('[contracts...]', 'files, folders or globs')
    .addOption(new Option('-f, --format <name>', 'the output format').choices(['text', 'json']).default('text'))
    .option('--all', 'name every operation, not the first few of each entry')
    .option('--no-consumers', "do not read the settings' consumers")
    .option('--timeout <seconds>', 'how long to wait for each download', '60')
    .option('--allow-remote-refs', 'fetch $refs to HTTP URLs')
    .action(reply(async (contracts, options) => (await import('./registry.ts')).registryList(contracts, options)));
  withStandardOptions(registry.command('diff'))
    .description('compare the registry with an earlier version, and name the operations that each change affects')
    .argument('[contracts...]', 'files, folders or globs (default: those of the settings, if any)')
    .option('--base <ref>', 'the git ref that the change is to be merged into (default: the default branch)')
    .addOption(
      new Option('--from <file>', 'an earlier registry, to compare with instead of git; repeat to merge')
        .argParser(repeatable)
        .conflicts('base'),
    )
    .option('--fail-on-breaking', 'exit 1 on a breaking change')
    .addOption(
      new Option('-f, --format <name>', 'the output format').choices(['text', 'markdown', 'json']).default('text'),
    )
    .option('--all', 'show every change and operation, not the first few')
    .option('--no-consumers', "do not read the settings' consumers")
    .option('--timeout <seconds>', 'how long to wait for each download', '60')
    .option('--allow-remote-refs', 'fetch $refs to HTTP URLs')
    .action(reply(async (contracts, options) => (await import('./registry-diff.ts')).registryDiff(contracts, options)));
  registry
    .command('convert')
    .description('write a registry as YAML, JSON or a Markdown page')
    .argument('<file>', 'the registry')
    .argument('[output]', 'the file to write (default: stdout)')
    .addOption(
      new Option('--to <format>', "the format to write (default: the output's extension)").choices([
        'yaml',
        'json',
        'markdown',
        'md',
      ]),
    )
    .option('-o, --output <file>', 'the same as the output argument')
    .addOption(configOption())
    .addOption(presetOption())
    .action(
      reply(async (file, output, options) => (await import('./registry.ts')).registryConvert(file, output, options)),
    );
  withStandardOptions(registry.command('generate'))
    .description('generate typed errors for TypeScript, Python or Go, or the public page')
    .argument('[outputs...]', 'files that end in .ts, .py, .go, .md or .html (default: those of the settings)')
    .option('--check', 'write nothing, and fail if an output is out of date')
    .option('--if-configured', 'do nothing if the settings list no output')
    .option(
      '--contract <file>',
      'a contract whose operations a page lists (default: those of the settings)',
      repeatable,
    )
    .action(reply(async (outputs, options) => (await import('./generate.ts')).registryGenerate(outputs, options)));
  withRoutingOptions(withStandardOptions(registry.command('add')))
    .description('register the codes and reasons that contracts declare, or that recordings show')
    .argument('[contracts...]', 'files, folders or globs (default: those of the settings)')
    .option('--from <recordings...>', 'register what the API returned in these recordings instead')
    .option('--contract <file>', 'the same as a contract argument, for use after --from', repeatable)
    .addOption(retryOption())
    .option('--allow-remote-refs', 'fetch $refs to HTTP URLs')
    .action(reply(async (contracts, options) => (await import('./registry.ts')).registryAdd(contracts, options)));
  withStandardOptions(registry.command('import'))
    .description('register the errors of a spreadsheet, a Markdown table, or a YAML or JSON list')
    .argument('<files...>', 'CSV, TSV, Markdown, YAML or JSON files')
    .option('--column <key=header>', 'the column that holds a key, such as code=ID; can be repeated', repeatable)
    .option('--where <header=value>', 'import only the rows with this value in a column; can be repeated', repeatable)
    .addOption(retryOption())
    .option('--dry-run', 'print the diff, and write nothing')
    .action(
      reply(async (files, options) =>
        (await import('./registry-import.ts')).registryImport(files, options, registry.parent?.args ?? []),
      ),
    );
  withAttachOptions(registry.command('attach'), '--to')
    .description('add known errors to operations, as references to the generated components')
    .option('--declared', 'turn the errors that the contracts already spell out into references')
    .action(
      reply(async (errors, options) =>
        (await import('./registry-attach.ts')).registryAttach('attach', errors, options),
      ),
    );
  withAttachOptions(registry.command('detach'), '--from')
    .description('remove attached errors from operations')
    .action(
      reply(async (errors, options) =>
        (await import('./registry-attach.ts')).registryAttach('detach', errors, options),
      ),
    );
  withStandardOptions(registry.command('rename'))
    .description('replace a code or reason with a new one, in the registry and in the contracts')
    .argument('<old>', 'the registered code or reason')
    .argument('<new>', 'its new name')
    .argument('[contracts...]', 'files, folders or globs (default: those of the settings)')
    .option('--code <code>', 'rename a reason only under this code (default: under every code that has it)')
    .option('--dry-run', 'print the changes as a diff, and write nothing')
    .action(
      reply(async (old, name, contracts, options) =>
        (await import('./registry.ts')).registryRename(old, name, contracts, options),
      ),
    );
  registry
    .command('pull')
    .description('refresh the copies of the shared preset and registries that the settings name')
    .option('--check', 'write nothing, and exit 1 if a copy is out of date')
    .option('--timeout <seconds>', 'how long to wait for each download', '60')
    .addOption(configOption())
    .addOption(presetOption())
    .action(reply(async (options) => (await import('./registry-pull.ts')).registryPull(options)));

  program
    .command('init')
    .description('set up a repository for the command, the editor and CI; overwrites nothing')
    .argument('[contracts...]', 'files, folders or globs (default: the contracts that it finds)')
    .addOption(presetOption(['infer (from the contracts)']))
    .addOption(registryOption())
    .addOption(
      new Option(
        '--from <source>',
        'pull a shared preset and registry from a repository, its settings or a registry file',
      ).conflicts(['registryOnly', 'refresh']),
    )
    .option('--baseline <file>', "record today's findings in this baseline, unless the file exists")
    .addOption(
      new Option('--registry-only', 'set up a repository that holds a registry and no contract').conflicts([
        'baseline',
        'refresh',
      ]),
    )
    .addOption(new Option('--ci <service>', 'also write a CI job').choices(['github', 'gitlab']))
    .addOption(
      new Option('--refresh', "upgrade the repository's copy to this release").conflicts([
        'preset',
        'registry',
        'baseline',
        'ci',
      ]),
    )
    .action(reply(async (contracts, options) => (await import('./init.ts')).init(contracts, options)));

  program
    .command('lsp')
    .description('serve an editor over the Language Server Protocol')
    .option('--stdio', 'use standard input and output (the default)')
    .option('--clientProcessId <pid>', 'exit when this process ends')
    .action(action(async () => (await import('./lsp.ts')).lsp()));

  program.usage('[command] <file | folder | glob | ->... [options]').addHelpText('after', ({ command }) => {
    if (command !== program) return '';
    const options = lintCommand.helpInformation().split('Options:')[1] ?? '';
    return `\nOptions of lint:${options.replace(/ {2}-h, --help.*\n/, '').trimEnd()}\n${examples()}`;
  });

  program.hook('preAction', (_, command) => {
    if (RESTARTABLE_COMMANDS.includes(command.name()) && !argv.some((word) => OWN_DESCRIPTOR.test(word))) watchHeap();
  });

  onWriteNote(note);
  try {
    rejectBareSubcommand(argv[0], registry);
    await program.parseAsync(normalizeArguments(argv), { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (hasOutgrownHeap()) return (await import('./supervise.ts')).supervise(argv);
    note(describeFailure(error));
    return 2;
  }
}
