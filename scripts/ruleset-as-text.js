import { build } from 'esbuild';
import { packedYaml } from './packed-yaml.js';

/**
 * The code of an entry in `ruleset/` as an expression that gives its exports, where `formats` is Spectral's package.
 * It stands in one string: Spectral parses and analyses every ruleset with Rollup on each run, which takes far longer
 * than V8 takes to evaluate the same code.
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
