import { flat } from './flat.ts';
import { guardia } from './guardia.ts';
import { http } from './http.ts';
import { problem } from './problem.ts';

export const presets = { guardia, flat, http, problem };

export type PresetName = keyof typeof presets;

export const PRESET_NAMES = Object.keys(presets) as PresetName[];
