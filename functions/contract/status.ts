export function isExplicit(key: string): boolean {
  return /^[1-5]\d\d$/.test(key);
}

export function isRange(key: string): boolean {
  return /^[1-5]XX$/.test(key);
}

export function isStatusKey(key: string): boolean {
  return key === 'default' || isExplicit(key) || isRange(key);
}

/** For a valid key. */
export function isSuccess(key: string): boolean {
  return key < '4';
}

/** Whether a response under this key can have the explicit `status`. */
export function covers(key: string, status: string): boolean {
  return key === status || key === 'default' || (isRange(key) && key[0] === status[0]);
}
