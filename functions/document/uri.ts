/** What `..` cannot leave: the top of the file system, a drive or a network share, with no final slash. */
const ROOT = /^(?:|[a-z]:|\/\/[^/]*\/[^/]*)$/i;

export function isRemote(uri: string): boolean {
  return /^https?:\/\//i.test(uri);
}

/** Whether a URI starts with a scheme. A Windows drive letter such as `C:` does not count. */
export function hasScheme(uri: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(uri);
}

export function isAbsolute(path: string): boolean {
  return /^(?:[a-z]:)?\//i.test(path);
}

/** The `//server/share` that a UNC path starts with, in lower case. */
export function shareOf(path: string): string | undefined {
  return /^\/\/[^/]*(?:\/[^/]*)?/.exec(path)?.[0].toLowerCase();
}

/** Decodes percent escapes. Text with an invalid escape is returned unchanged. */
export function decodePercent(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Resolves the part of a `$ref` before `#` against the file `base`. Returns a URL, or a path with forward slashes. */
export function resolveUri(base: string, target: string): string {
  if (isRemote(target) || isRemote(base)) {
    try {
      return new URL(target, isRemote(base) ? base : undefined).href;
    } catch {
      return target;
    }
  }
  const path = decodePercent(target)
    .replaceAll('\\', '/')
    .replace(/^file:\/\/(?:\/(?=[a-z]:))?/i, '');
  if (hasScheme(path)) return target;
  const share = shareOf(base);
  // Only a file on a network share can name that share, and nothing leads from it to another.
  if (share && shareOf(path) === share)
    return resolveUri(`${base.slice(0, share.length)}/`, `.${path.slice(share.length).replaceAll('%', '%25')}`);
  const segments = isAbsolute(path) ? [] : base.split('/').slice(0, -1);
  for (const [index, segment] of path.split('/').entries()) {
    const last = segments.at(-1);
    if (segment === '..' && last !== undefined && last !== '..') {
      if (!ROOT.test(segments.join('/'))) segments.pop();
    } else if (segment !== '.' && (segment !== '' || index === 0)) segments.push(segment);
  }
  return segments.join('/');
}

/** The path from the file `from` to the file `to`, as a `$ref` has it. */
export function relativePath(from: string, to: string): string {
  const base = from.split('/').slice(0, -1);
  const target = to.split('/');
  let common = 0;
  while (common < base.length && base[common] === target[common]) common++;
  return ['.', ...base.slice(common).map(() => '..'), ...target.slice(common)].join('/');
}
