/** Generic words. A description made only of these, such as "The error reason", does not describe a specific cause. */
const GENERAL_WORDS = new Set(
  `a an the this that of for to in is was by with and or why what it its all any one each single our has
  api error errors exception failure problem response responses result body payload envelope wrapper item entry list
  model schema object type class base standard generic common default shared known unique stable specific short
  reason reasons code message description detail details text string value literal constant enum enumeration field
  identifier discriminator machine human readable friendly occurred returned describes describing identifies
  identifying explains explaining represents representing information about cause
  http status client server internal bad request unauthorized forbidden not found conflict too many requests
  validation unprocessable entity content service unavailable`.split(/\s+/),
);

/**
 * Descriptions that explain nothing: docstrings inherited from Python or Pydantic, a dataclass signature, a type name,
 * or a TODO.
 */
const GENERATED = [
  /^(?:Usage docs:|!!! abstract|A base class for creating Pydantic|Abstract base class for generic|Generic enumeration)/,
  /^(?:Create a collection of name\/value|Enum where members are|Base class for creating enumerated)/,
  /^\w+\(.*\)(?: -> .*)?$/,
  /^[\w.[\]<>]+$/,
  /^(?:TODO|FIXME|TBD)\b/,
];

/** Whether a schema's description says nothing of what went wrong. */
export function isBoilerplate(text: string): boolean {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  return words.every((word) => GENERAL_WORDS.has(word)) || GENERATED.some((pattern) => pattern.test(text));
}
