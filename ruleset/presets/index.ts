import { flat } from './flat.ts';
import { guardia } from './guardia.ts';
import { http } from './http.ts';
import { problem } from './problem.ts';

export const presets = { guardia, flat, http, problem };

export type PresetName = keyof typeof presets;

/** Applies if nothing chooses a preset, and is the base of a team's own preset that has no `extends`. */
export const DEFAULT_PRESET: PresetName = 'guardia';

export const PRESET_NAMES = Object.keys(presets) as PresetName[];
