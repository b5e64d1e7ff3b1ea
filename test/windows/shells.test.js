import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { commandLines, pathspecWord } from '../../cli/features/init/shell.ts';
import { git } from '../support/command.js';
import { returning } from '../support/contracts.js';
import { folder } from '../support/folder.js';
import { runOnWindows, useWine } from '../support/wine.js';

const NAMES = ['api.json', 'my api.json', "it's & (new).json", '$(touch made)%PATH%!`n“.json', '-dash.json'];
const LINES = commandLines(
  [`git add ${NAMES.map((name) => pathspecWord(name, 'win32')).join(' ')}`, 'git commit -m "Lint the API contract"'],
  'win32',
);

useWine();

test('cmd.exe passes each name to the program as one argument', async () => {
  const where = folder({
    'echo.cjs': "require('fs').writeFileSync('words.json', JSON.stringify(process.argv.slice(2)))",
  });
  const line = JSON.stringify(LINES[0].replace('git', ' echo.cjs'));
  await runOnWindows(where, '--version', { before: `require('child_process').execSync(process.execPath + ${line})` });
  expect(JSON.parse(where.read('words.json'))).toEqual([
    'add',
    'api.json',
    './my api.json',
    "./it's & (new).json",
    './?(touch made)?PATH???n*.json',
    './-dash.json',
  ]);
});

test('PowerShell commits the files that init names', () => {
  const where = folder({ ...Object.fromEntries(NAMES.map((name) => [name, returning()])), 'other.json': {} });
  git(where, 'init');
  git(where, 'config', 'user.name', 'Test');
  git(where, 'config', 'user.email', 'test@example.com');
  const { status, stderr } = spawnSync('pwsh', ['-NoProfile', '-Command', LINES.join('\n')], {
    cwd: where.root,
    encoding: 'utf8',
    env: { ...process.env, POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' },
  });
  expect(status, stderr).toBe(0);
  expect(git(where, 'log', '--format=%s')).toBe('Lint the API contract\n');
  expect(git(where, 'status', '--porcelain')).toBe('?? other.json\n');
});
