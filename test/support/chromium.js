import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

export function launchChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const places = process.env.PATH.split(path.delimiter).flatMap((place) => names.map((name) => path.join(place, name)));
  const executablePath = process.env.CHROMIUM ?? places.find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error('No Chromium is on the PATH. Install one, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
