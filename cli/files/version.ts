import manifest from '../../package.json' with { type: 'json' };

export const version: string = manifest.version;

/** Returns the release that a copy's `.gitattributes` records. */
export function releaseOfCopy(attributes: string): string | undefined {
  return /^# guardia-oas-lint (\d+\.\d+\.\d+[\w.+-]*)/m.exec(attributes)?.[1];
}
