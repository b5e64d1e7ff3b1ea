#!/usr/bin/env node
import { loadBundle } from './code-cache.ts';
import { start } from './start.ts';

start((argv) => loadBundle(__dirname).bundle.main(argv));
