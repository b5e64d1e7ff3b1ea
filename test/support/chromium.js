import { chromium } from 'playwright-core';
import { browserPath } from './browsers.js';

export function launchChromium() {
  return chromium.launch({ executablePath: browserPath('Chromium'), args: ['--disable-gpu', '--disable-quic'] });
}
