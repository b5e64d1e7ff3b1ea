const LONGEST_KEY = 16_000;
/** Each entry counts as this many extra characters, so that many short keys also fill the cache. */
const ENTRY_OVERHEAD = 200;
const MOST_CHARACTERS = 1_000_000;

/** A cache with string keys. It empties itself when the keys add up to a million characters. */
export class BoundedCache<Value> {
  private readonly values = new Map<string, Value>();
  private used = 0;

  of(key: string, make: () => Value): Value {
    if (key.length > LONGEST_KEY) return make();
    let value = this.values.get(key);
    if (value !== undefined) return value;
    value = make();
    if (this.used > MOST_CHARACTERS) {
      this.values.clear();
      this.used = 0;
    }
    this.used += key.length + ENTRY_OVERHEAD;
    this.values.set(key, value);
    return value;
  }
}
