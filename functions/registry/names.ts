export function isReason(text: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(text) && !/__|_$/.test(text);
}

export function isCode(text: string): boolean {
  return /^ERR[45]\d\d_/.test(text) && isReason(text);
}

export function statusOfCode(code: string): string {
  return code.slice(3, 6);
}

/** `ledgerNotFound` and `ledger-not-found` give `LEDGER_NOT_FOUND`; `err-404-gone` gives `ERR404_GONE`. */
export function toUpperSnake(text: string): string {
  return text
    .replace(/([a-z\d])(?=[A-Z][a-z])|([a-z])(?=[A-Z])|([A-Z])(?=[A-Z][a-z]{2})/g, '$&_')
    .toUpperCase()
    .replace(/[\s._-]+/g, '_')
    .replace(/^_|_$/g, '')
    .replace(/^ERR_?(\d{3})_?(?=[A-Z])/, 'ERR$1_');
}

/** Whether a value is a phrase such as "Ledger not found". Converting that to UPPER_SNAKE_CASE would invent a name. */
export function isProse(text: string): boolean {
  const words = text.trim().split(/\s+/).length;
  return words > 3 || (words > 1 && /[a-z]|[.!?]$/.test(text));
}
