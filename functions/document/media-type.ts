/**
 * Returns a media type in lower case without its parameters: `application/json; charset=utf-8` gives
 * `application/json`.
 */
export function essenceOf(mediaType: string): string {
  return (mediaType.split(';', 1)[0] as string).trim().toLowerCase();
}

export function isJsonType(mediaType: string): boolean {
  return /^application\/json$|\+json$/.test(essenceOf(mediaType));
}

/**
 * Returns the JSON media types among the keys of a `content` map. A wildcard such as `application/*` counts only if
 * there is no explicit JSON type. If the `preferred` type is there, it alone counts.
 */
export function jsonTypesAmong(mediaTypes: readonly string[], preferred?: string): string[] {
  const same = preferred === undefined ? [] : mediaTypes.filter((type) => essenceOf(type) === essenceOf(preferred));
  if (same.length > 0) return same;
  const named = mediaTypes.filter(isJsonType);
  return named.length > 0 ? named : mediaTypes.filter((type) => /^(?:\*|application)\/\*$/.test(essenceOf(type)));
}
