import { build } from 'esbuild';
import { packedYaml } from './packed-yaml.js';

/**
 * Bundles an entry point in `ruleset/` into an expression that evaluates to its exports. The expression expects
 * `formats` to be Spectral's formats package. The code is wrapped in a string, because Spectral analyses every ruleset
 * with Rollup on each run, which takes far longer than evaluating it.
 */
export async function rulesetAsText(entry) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'cjs',
    platform: 'neutral',
    target: 'es2020',
    external: ['@stoplight/spectral-formats'],
    plugins: [packedYaml],
    write: false,
    metafile: true,
  });
  const code = JSON.stringify(`${outputFiles[0].text};return module.exports`);
  return { expression: `new Function('module', 'require', ${code})({}, () => formats)`, metafile };
}
