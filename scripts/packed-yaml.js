import fs from 'node:fs';

/**
 * The edits to js-yaml's source: pattern, replacement and expected number of matches. If a new js-yaml uses its event
 * list differently, the build fails.
 */
const EDITS = [
  [/(?<=tagHandlers: Object\.create\(null\),\s+events: )\[\]/g, 'options.events ?? []', 1],
  [/state\.events\[(fallbackState\.eventsLength|documentEventIndex)\]/g, 'state.events.at($1)', 3],
];
const KNOWN_USE = /^state\.events(?:\.(?:push|at|length)\b|\.splice\([\w.]+, 0, |;|\[state\.eventIndex\+\+\])/;

/** An esbuild plugin that lets the caller of js-yaml's `parseEvents` bring the list that it fills (packed-events.ts). */
export const packedYaml = {
  name: 'packed-yaml',
  setup(build) {
    build.onLoad({ filter: /js-yaml\.mjs$/ }, ({ path }) => ({ contents: edited(fs.readFileSync(path, 'utf8')) }));
  },
};

function edited(original) {
  const code = EDITS.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), original);
  const isAsKnown =
    EDITS.every(([pattern, , times]) => original.match(pattern)?.length === times) &&
    code.match(/\bstate\.events\b.*/g).every((usage) => KNOWN_USE.test(usage));
  if (!isAsKnown) throw new Error('js-yaml has changed how it lists events; update packed-yaml.js.');
  return code;
}
