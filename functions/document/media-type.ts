export function essenceOf(mediaType: string): string {
  return (mediaType.split(';', 1)[0] as string).trim().toLowerCase();
}

export function isJsonType(mediaType: string): boolean {
  return /^application\/json$|\+json$/.test(essenceOf(mediaType));
}

/** The media types of a `content` map that stand for JSON. A wildcard does only if none names JSON. */
export function jsonTypesAmong(mediaTypes: readonly string[]): string[] {
  const named = mediaTypes.filter(isJsonType);
  return named.length > 0 ? named : mediaTypes.filter((type) => /^(?:\*|application)\/\*$/.test(essenceOf(type)));
}
