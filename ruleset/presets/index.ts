import { flat } from './flat.ts';
import { guardia } from './guardia.ts';

export const presets = { guardia, flat };

export type PresetName = keyof typeof presets;
