// The least that any linter does: start Node, read the files and parse them.
import fs from 'node:fs';

for (const file of process.argv.slice(2)) {
  const parse = file.endsWith('.json') ? JSON.parse : (await import('js-yaml')).load;
  parse(fs.readFileSync(file, 'utf8'));
}
