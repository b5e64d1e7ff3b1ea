// Tests on the keys of a `responses` map, which are explicit (`404`), a range (`4XX`) or `default`.
export function isExplicit(key: string): boolean {
  return /^[1-5]\d\d$/.test(key);
}

export function isRange(key: string): boolean {
  return /^[1-5]XX$/.test(key);
}

export function isStatusKey(key: string): boolean {
  return key === 'default' || isExplicit(key) || isRange(key);
}

/** Whether a valid status key is below 400. It is false for `default`. */
export function isSuccess(key: string): boolean {
  return key < '4';
}

/** Whether a response under `key` can have this explicit status. For example, `4XX` and `default` both cover 404. */
export function covers(key: string, status: string): boolean {
  return key === status || key === 'default' || (isRange(key) && key[0] === status[0]);
}
