// Every repetition below is bounded or starts only at the edge of a word, so a scan is linear in the text.

const STACK_FRAME = [
  /\w\.(?:java|kt|scala|groovy|[cm]?js|[jt]sx|ts|py|rb|go|php|cs|vb|swift|cpp|exs?)(?::\d|:line \d|\(\d{1,6}\)| on line \d)/,
  /\w\.rs:\d{1,6}:\d/,
  /\bat (?:[\w$`<>]{1,80}\.){2,20}[\w$`<>]{1,80}\(/,
  /\bat [^\s()]{1,200} \([^\s()]{1,300}:\d{1,7}:\d{1,7}\)/,
  /\bFile "[^"\n]{1,300}", line \d|Traceback \(most recent call last\)|\bgoroutine \d{1,9} \[/,
];

const NAME = '[\\w."`[\\]]{1,100}';
const SQL = [
  /\bSELECT\s[^;]{1,300}?\sFROM\s{1,20}[\w"`[(]/,
  /\b(?:INSERT INTO|DELETE FROM|(?:DROP|ALTER|CREATE|TRUNCATE) TABLE)\s{1,20}[\w"`[]/,
  // In lower case the words are also plain English ("select a plan from the list"), so more syntax must show.
  /\bselect\s{1,20}(?:\*|count\([\w*]{1,60}\))\s{1,20}from\s{1,20}[\w"`[]/i,
  new RegExp(
    `\\bselect\\s[^;]{1,200}?\\sfrom\\s{1,20}${NAME}(?:\\s\\w{1,20})?\\s{1,20}where\\s{1,20}${NAME}\\s{0,3}[=<>]`,
    'i',
  ),
  new RegExp(`\\binsert into\\s{1,20}${NAME}\\s{0,20}(?:\\([^()]{1,300}\\)\\s{0,20})?values\\s{0,3}\\(`, 'i'),
  new RegExp(
    `\\b(?:update\\s{1,20}${NAME}\\s{1,20}set|delete from\\s{1,20}${NAME}\\s{1,20}where)\\s{1,20}${NAME}\\s{0,3}[=<>]`,
    'i',
  ),
];

const FILE_PATH = [
  /(?:(?<![\w./}~-])|file:\/\/)\/(?:var|etc|usr|opt|srv|tmp|mnt|proc)\/[\w.-]/,
  // These also begin the paths of APIs, so they need a file name or a home folder's depth.
  /(?<![\w./}~-])\/(?:app|root|home|data|www|Users)\/[\w./-]{1,200}\.(?:[cm]?js|ts|py|rb|php|java|jar|go|log|conf|ini|env|ya?ml|pem|key|db|sql|sh)\b/,
  /(?<![\w./}~-])\/home\/[\w.-]{1,60}\/[\w.-]/,
  /\b[A-Za-z]:\\{1,2}[\w$]|(?<![\w\\])\\\\[\w.-]{2,60}\\[\w$]/,
];

const OCTET = '\\.(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)';
const PRIVATE_HOST = [
  new RegExp(
    `(?<![\\w.]|version )(?:(?:10|127)${OCTET}|192\\.168|169\\.254|172\\.(?:1[6-9]|2\\d|3[01]))${OCTET}${OCTET}(?!\\w|\\.\\d)`,
    'i',
  ),
  /(?<![\w:])(?:f[cd][\da-f]{2}|fe80):(?::|(?:[\da-f]{1,4}:){1,6}:|(?:[\da-f]{1,4}:){6})[\da-f]/i,
  /(?<![\w.-]|(?:field|property|parameter|attribute|key|scope) ['"`]?)(?:[a-z\d-]{1,63}\.){1,8}(?:internal|local|localdomain|intranet|corp|lan|svc)(?![\w-]|\.\w)/i,
  /\blocalhost:\d|:\/\/localhost\b/i,
];

const SECRET_NAME = '(?:password|passwd|pwd|senha|secret|api[_-]?key|access[_-]?key|token)';
const CREDENTIAL = [
  /:\/\/[^\s/:@]{0,100}:(?![*<{])[^\s/@]{1,200}@/,
  /\beyJ[\w-]{8,2000}\.[\w-]{8}/,
  /\b(?:Bearer|Basic) (?=[\w.~+/-]{0,200}[\d=])[\w.~+/=-]{16}/,
  /\b(?:AKIA|ASIA)[A-Z\d]{16}\b|\b(?:[sr]k_(?:live|test)_|gh[pousr]_|github_pat_|glpat-|xox[abprs]-)[A-Za-z\d][\w-]{7}|\bAIza[\w-]{35}/,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----/,
  new RegExp(`${SECRET_NAME}=["']?(?!x{3}|your|null|true|false|redacted)[\\w!@#^+/-][^\\s&"']{2}`, 'i'),
  // After a colon, "password: must not be blank" is prose; a secret mixes letters and digits.
  new RegExp(`${SECRET_NAME}["']?\\s?[:=] ?["']?(?=[\\w!@#-]{0,60}\\d)(?=[\\w!@#-]{0,60}[a-z])[\\w!@#-]{7}`, 'i'),
];

const CARD =
  /(?<![\w.-])(?:[2-6]\d{12,18}|[2-6]\d{3}(?:[ .-]\d{4}){2}[ .-]\d{1,4}(?:[ -]\d{3})?|3\d{3}[ -]\d{6}[ -]\d{4,5})(?![\w-]|\.\d)/g;
const CPF = /(?<![\w.-])\d{3}\.?\d{3}\.?\d{3}-?\d{2}(?![\w-]|\.\d)/g;

function passesLuhn(digits: number[]): boolean {
  const sum = digits.reduce((total, digit, index) => {
    const doubled = (digits.length - index) % 2 === 0 ? digit * 2 : digit;
    return total + (doubled > 9 ? doubled - 9 : doubled);
  }, 0);
  // Numbers from 20 and 21 are timestamps: no card starts so.
  return sum % 10 === 0 && !(digits[0] === 2 && (digits[1] as number) < 2);
}

function isCpf(digits: number[]): boolean {
  const check = (length: number) =>
    ((digits.slice(0, length).reduce((sum, digit, index) => sum + digit * (length + 1 - index), 0) * 10) % 11) % 10;
  return new Set(digits).size > 1 && check(9) === digits[9] && check(10) === digits[10];
}

const matches = (patterns: RegExp[]) => (text: string) => patterns.some((pattern) => pattern.test(text));

const holdsNumber = (pattern: RegExp, isValid: (digits: number[]) => boolean) => (text: string) =>
  (text.match(pattern) ?? []).some((number) => isValid([...number.replace(/\D/g, '')].map(Number)));

const KINDS: [kind: string, isIn: (text: string) => boolean][] = [
  ['a credential', matches(CREDENTIAL)],
  ['a card number', holdsNumber(CARD, passesLuhn)],
  ['a CPF number', holdsNumber(CPF, isCpf)],
  ['a stack frame', matches(STACK_FRAME)],
  ['an SQL statement', matches(SQL)],
  ['a server file path', matches(FILE_PATH)],
  ['a private address or internal host', matches(PRIVATE_HOST)],
];

/** The kinds of internal or sensitive detail that a text holds. */
export function leaksIn(text: string): string[] {
  return KINDS.filter(([, isIn]) => isIn(text)).map(([kind]) => kind);
}
