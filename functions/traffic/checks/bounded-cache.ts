const LONGEST_KEY = 16_000;
/** Stands for an entry's own cost, so that short keys are bounded too. */
const ENTRY_OVERHEAD = 200;
const MOST_CHARACTERS = 1_000_000;

/** Remembers what was made of some texts, up to a million characters of them, and then starts again. */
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
