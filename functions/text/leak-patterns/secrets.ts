import type { LeakPatterns } from './pattern.ts';

/** A page token is no secret. */
const SECRET_NAME =
  '(?:password|passwd|pwd|senha|contrase[nñ]a|secret|(?:api|access|account|private)[ _-]?key|(?<!(?:page|next|continuation)[ _-]?)token)';
const SECRET_CHAR = '[\\w!@#$-]';

const CARD =
  /(?<![\w.-])(?:[2-6]\d{12,18}|[2-6]\d{3}(?:[ .-]\d{4}){2}[ .-]\d{1,4}(?:-\d{3})?|3\d{3}[ -]\d{6}[ -]\d{4,5})(?![\w-]|\.\d)/g;
const CPF = /(?<![\w-]|\d\.)\d{3}[. ]?\d{3}[. ]?\d{3}[ /-]?\d{2}(?![\w-]|\.\d)/g;

function passesLuhn(digits: number[]): boolean {
  const sum = digits.reduce((total, digit, index) => {
    const doubled = (digits.length - index) % 2 === 0 ? digit * 2 : digit;
    return total + (doubled > 9 ? doubled - 9 : doubled);
  }, 0);
  // A number that starts with 20 or 21 is a timestamp. No card number starts that way.
  return sum % 10 === 0 && !(digits[0] === 2 && (digits[1] as number) < 2);
}

function isCpf(digits: number[]): boolean {
  const check = (length: number) =>
    ((digits.slice(0, length).reduce((sum, digit, index) => sum + digit * (length + 1 - index), 0) * 10) % 11) % 10;
  return new Set(digits).size > 1 && check(9) === digits[9] && check(10) === digits[10];
}

const number = (pattern: RegExp, isValid: (digits: number[]) => boolean) => ({
  test: (text: string) =>
    (text.match(pattern) ?? []).some((found) => isValid([...found.replace(/\D/g, '')].map(Number))),
});

/** Patterns for credentials and personal data. */
export const SECRETS: LeakPatterns = {
  'a credential': [
    ['password in a URL', 'amqp://shop:made-up@example.com', /:\/\/[^\s/:@]{0,100}:(?![*<{])[^\s/@]{1,200}@/],
    ['JSON Web Token', 'eyJtYWRlIjoidXAifQ.bWFkZS11cA', /\beyJ[\w-]{8,2000}\.[\w-]{8}/],
    ['bearer token', 'Bearer abcdef0123456789', /\b(?:[Bb]earer|Basic) (?=[\w.~+/-]{0,200}[\d=])[\w.~+/=-]{16}/],
    [
      'Authorization header',
      'Authorization: Basic bWFkZTp1cDE',
      /\b[Aa]uthorization: ?(?:[Bb]earer|Basic) (?=[\w.~+/-]{0,60}(?:\d|[a-z][A-Z].{0,8}[a-z][A-Z])|[a-z]{20})[\w.~+/=-]{10}/,
    ],
    [
      "vendor's key",
      'sk_test_madeup00',
      /\b(?:AKIA|ASIA)[A-Z\d]{16}\b|\b(?:[sr]k_(?:live|test)_|gh[pousr]_|github_pat_|glpat-|xox[abprs]-)[A-Za-z\d][\w-]{7}|\bAIza[\w-]{35}|\bsk-[\w-]{24}/,
    ],
    ['private key', '-----BEGIN MADE UP PRIVATE KEY-----', /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----/],
    [
      'secret in a query',
      'password=made-up',
      new RegExp(
        `${SECRET_NAME}=["']?(?!x{3}|your|null|true|false|redacted|required|\\$\\{|\\$?(?:[a-z]{1,12}_)?(?:key|token|secret|password)\\b)[\\w!@#$^+/-][^\\s&"']{2}`,
        'i',
      ),
    ],
    // After a colon, "password: must not be blank" and "8-character minimum" are prose; a secret has a digit in it.
    [
      'secret in prose',
      'API key: made4up4key',
      new RegExp(
        `${SECRET_NAME}(?:["']?\\s?[:=] ?["']?| is | ["'])(?!\\d{1,3}-[a-z]|min|max)(?=${SECRET_CHAR}{0,60}\\d)(?=${SECRET_CHAR}{0,60}[a-z]|\\d{8})${SECRET_CHAR}{7}`,
        'i',
      ),
    ],
  ],
  'a card number': [['card', '4111 1111 1111 1111', number(CARD, passesLuhn)]],
  'a CPF number': [['CPF', '529.982.247-25', number(CPF, isCpf)]],
};
