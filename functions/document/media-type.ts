function essenceOf(mediaType: string): string {
  return (mediaType.split(';', 1)[0] as string).trim().toLowerCase();
}

/** The media types of a `content` map that stand for JSON. A wildcard does only if none names JSON. */
export function jsonTypesAmong(mediaTypes: readonly string[]): string[] {
  const named = mediaTypes.filter((type) => /^application\/json$|\+json$/.test(essenceOf(type)));
  return named.length > 0 ? named : mediaTypes.filter((type) => /^(?:\*|application)\/\*$/.test(essenceOf(type)));
}
