import fs from 'node:fs';
import path from 'node:path';

const COMMANDS = { Chromium: ['chromium', 'chromium-browser', 'google-chrome'], Firefox: ['firefox-esr', 'firefox'] };

export function browserPath(name) {
  const variable = name.toUpperCase();
  const places = process.env.PATH.split(path.delimiter).flatMap((place) =>
    COMMANDS[name].map((command) => path.join(place, command)),
  );
  const file = process.env[variable] ?? places.find((place) => fs.existsSync(place));
  if (!file) throw new Error(`No ${name} is on the PATH. Install one, or set ${variable} to its path.`);
  return file;
}
