import fs from 'node:fs';
import { looksLikeContract, mayBeContract } from '../../engine/recognise.ts';
import { decode } from '../../files/encoding.ts';

/** A larger file is taken for a recording, which is streamed and may not fit in memory. */
const LARGEST_CONTRACT = 64 * 2 ** 20;

/**
 * Returns the arguments that name a contract. `--from` takes every argument after it, so in `--from run.har api.yaml` it
 * takes the contract too.
 */
export function contractsAmong(arguments_: readonly string[]): string[] {
  return arguments_.filter((file) => /\.(?:ya?ml|json)$/i.test(file) && isContract(file));
}

function isContract(file: string): boolean {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile() || stats.size > LARGEST_CONTRACT) return false;
    const { text } = decode(fs.readFileSync(file));
    return mayBeContract(text) && looksLikeContract(text);
  } catch {
    // It is a glob, or a file that the reader of recordings will report as unreadable.
    return false;
  }
}
