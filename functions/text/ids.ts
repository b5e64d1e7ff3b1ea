/** Names of standards and algorithms, which mix letters and digits as ids do. */
const STANDARD =
  /^(?:iso|rfc|utf|sha|aes|rsa?|hs|es|ps|tlsv?|http|ipv|base|u?int|float|ieee|x|h|ed|pkcs|pbkdf|argon)[_-]?\d+(?:[_-]\w+)?$/i;

/** Tests on one word, such as `ord_123`. */
const ID_WORDS = [
  // A prefix and a number, or a key with digits inside it: `ord_123`, `INV-2024-001`, `ch_3MqL9x`.
  /^[a-z]+(?:[_-][a-z]+)*[_-](?:\d{2,}|(?=[a-z\d]*\d[a-z\d])[a-z\d]{4,})(?:[_-][a-z\d]+)*$/i,
  /^(?:[a-z]{2,5}|order|customer|account|invoice)_\d$/,
  // A prefix and a key of random letters: `cus_NffrFeUfNV`.
  /^[a-z]{2,6}_(?=(?:[a-z]*[A-Z]){3})(?=.*[a-z])[A-Za-z]{8,}$/,
  // Letters and a long number, or a run of letters and digits: `A12345`, a UUID, a ULID.
  /^[a-z]{1,8}\d{3,}$/i,
  /^(?=(?:.*\d){3})(?=.*[a-z]\d)(?=.*\d[a-z])[a-z\d-]{6,}$/i,
  /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i,
  // An email address.
  /^[^@]+@[^@]+\.[a-z]+$/i,
];

/** Words after which a number is a quantity or a status. */
const BEFORE_QUANTITY =
  /\b(?:is|are|be|of|than|most|least|to|and|or|exceeds?|exceeded|limit|max(?:imum)?|min(?:imum)?|only|over|under|above|below|after|within|between|costs?|http|status|error|code|version|rfc|iso|port|returned)\W{1,3}$/i;

const WORD = /[\p{L}\d](?:[\w@+-]|\p{L}|\.(?=\w))*/gu;
const LONGEST_ID = 100;

/** Returns the ids in a message, such as `ord_123` in "Order ord_123 was not found", with their offsets. */
export function idsIn(message: string): { text: string; index: number }[] {
  return [...message.matchAll(WORD)]
    .map(({ 0: text, index }) => ({ text, index }))
    .filter(({ text, index }) => {
      if (text.length > LONGEST_ID || STANDARD.test(text)) return false;
      if (!/^\d+$/.test(text)) return ID_WORDS.some((word) => word.test(text));
      const end = index + text.length;
      return namesSomething(text, message.slice(Math.max(0, index - 20), index), message.slice(end, end + 20));
    });
}

/** Whether a number is an id, as in "Order #7", "User 42 was not found" or "No order 42", unlike "The limit is 42". */
function namesSomething(number: string, before: string, after: string): boolean {
  if (/(?:#|\b(?:id|number)\b[ :='"]{1,3}|Id[ :='"]{1,3}|_id[ :='"]{1,3}|\w\/)$/.test(before.replace('ID', 'id')))
    return !/(?:http|\d)\/$/i.test(before);
  if (!/\p{L}:? ['"]?$/u.test(before) || BEFORE_QUANTITY.test(before)) return false;
  return (
    /^['"]? (?:not|is|was|has|does|did|already|cannot|could|no longer)(?:n't)?\b/i.test(after) ||
    (number.length > 1 && /^['"]?[.!]?$/.test(after))
  );
}
