import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Ruleset } from '@stoplight/spectral-core';
import { Lines } from '../../functions/document/lines.ts';
import { isMapping } from '../../functions/document/node.ts';
import { isRemote } from '../../functions/document/uri.ts';
import { remember } from '../../functions/remember.ts';
import { createRuleset, type PresetName, presets } from '../../ruleset/create.ts';
import type { GuardiaRuleset } from '../../ruleset/definition.ts';
import { decode } from '../files/encoding.ts';
import { absolute } from '../files/paths.ts';
import { oddSpaceIn } from '../files/syntax-hints.ts';
import { fileError, UserError } from '../files/user-error.ts';
import type { Workspace } from '../files/workspace.ts';
import { describeRuleset, spectralMessageOf, withOurRules } from './describe-ruleset.ts';
import { installedSpectralFor, packageFolders, type RequireSpectral } from './installed-spectral.ts';
import { otherRules } from './other-rules.ts';
import { missingExtendedPackages, missingPackage, missingPackagesError } from './packages.ts';
import { type LoadedRuleset, presetNamedBy, type RulesetSources } from './team-ruleset.ts';

/** Loads any ruleset that `spectral lint` can load. This runs the ruleset's code, and needs Spectral's packages. */
export async function loadWithSpectral(file: string, sources: RulesetSources): Promise<LoadedRuleset> {
  const requireSpectral = installedSpectralFor(file);
  const absent = missingExtendedPackages(file, sources.workspace);
  if (absent.length > 0) throw missingPackagesError(file, absent);
  let ruleset: Ruleset;
  const modules: string[] = [];
  try {
    const definition = evaluate(await bundle(file, modules, requireSpectral, sources), file);
    if (!isMapping(definition)) throw new Error('it exports no ruleset');
    if (!['rules', 'extends', 'overrides'].some((key) => key in definition))
      throw new Error('it has no "rules", "extends" or "overrides"');
    ruleset = new (requireSpectral('spectral-core').Ruleset)(withOurRules(definition), {
      severity: 'recommended',
      source: file,
    });
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw fileError(
      file,
      `cannot load this ruleset: ${oddSpaceHint(file, sources.workspace) ?? spectralMessageOf(error)}`,
    );
  }
  const loaded = describeRuleset(file, ruleset, modules);
  return { ...loaded, runOtherRules: otherRules(file, loaded.rulesetFor, requireSpectral) };
}

/**
 * Gives Spectral's migrator a file system that decodes for it. It reads only UTF-8, and Windows PowerShell's `>` writes
 * UTF-16.
 */
function decodingFs(workspace: Workspace): typeof fs {
  return {
    promises: { readFile: async (file: string) => decode(workspace(absolute(file))).text },
  } as unknown as typeof fs;
}

/** Returns the text of a UTF-16 module, which the bundler would garble. For any other module it returns undefined. */
function utf16Text(id: string): string | undefined {
  const decoded = path.isAbsolute(id) && fs.existsSync(id) ? decode(fs.readFileSync(id)) : undefined;
  return decoded?.charset.startsWith('utf-16') ? decoded.text : undefined;
}

/** Bundles a ruleset into one CommonJS module, and adds each of its source files to `modules`. */
async function bundle(
  file: string,
  modules: string[],
  requireSpectral: RequireSpectral,
  sources: RulesetSources,
): Promise<string> {
  const fetch = (sources.fetch ??
    requireSpectral('spectral-runtime').fetch) as typeof import('@stoplight/spectral-runtime').fetch;
  const { migrateRuleset, isBasicRuleset } = requireSpectral('spectral-ruleset-migrator');
  const isData = await isBasicRuleset(file);
  const entry = isData ? `${file.slice(0, file.lastIndexOf('/'))}/.spectral.js` : file;
  // Under npx or pre-commit this package is not in the team's node_modules, so the running command supplies its
  // rulesets.
  const self = {
    name: 'guardia-oas-lint',
    resolveId: (id: string) => {
      const preset = presetNamedBy(id);
      return preset ? { id: `guardia-oas-lint/${preset}`, external: true } : null;
    },
    load: (id: string) => {
      modules.push(id);
      sources.onModule?.(id);
      return utf16Text(id);
    },
  };
  return requireSpectral('spectral-ruleset-bundler').bundleRuleset(entry, {
    target: 'node',
    format: 'commonjs',
    plugins: [
      ...(isData
        ? [
            requireSpectral('spectral-ruleset-bundler/plugins/stdin').stdin(
              await migrateRuleset(file, { format: 'esm', fs: decodingFs(sources.workspace), fetch }),
              entry,
            ),
          ]
        : []),
      self,
      requireSpectral('spectral-ruleset-bundler/plugins/builtins').builtins(),
      requireSpectral('spectral-ruleset-bundler/plugins/commonjs').commonjs(),
      ...requireSpectral('spectral-ruleset-bundler/presets/node').node({ fs, fetch }),
    ],
  });
}

/** Runs a bundled ruleset and returns its export. As in Spectral, a ruleset is code that the team chose to run. */
function evaluate(code: string, file: string): unknown {
  const require = createRequire(import.meta.url);
  const paths = packageFolders(file);
  const ours = new Map<PresetName, GuardiaRuleset>();
  const module: { exports?: unknown } = {};
  new Function('module', 'require', code)(module, (id: string) => {
    const preset = presetNamedBy(id);
    if (preset) return remember(ours, preset, () => ownModule(preset));
    const absent = missingPackage(paths, id);
    if (absent) throw missingPackagesError(file, [absent]);
    return require(require.resolve(id, { paths }));
  });
  return module.exports;
}

/** Builds the exports of `dist/<preset>.cjs`, because a repository's copy does not have that file. */
function ownModule(preset: PresetName): GuardiaRuleset {
  return Object.defineProperties(createRuleset({ preset }), {
    createRuleset: { value: createRuleset },
    presets: { value: presets },
  });
}

/**
 * Points out a non-breaking space. YAML reads `rule:\u00a0warn` as one string, and Spectral then only says that the
 * ruleset is invalid.
 */
function oddSpaceHint(file: string, workspace: Workspace): string | undefined {
  if (isRemote(file) || !/\.ya?ml$/i.test(file)) return undefined;
  const { text } = decode(workspace(file));
  const space = oddSpaceIn(text);
  return space && `line ${new Lines(text).position(space.offset).line + 1}: ${space.cause}.`;
}
