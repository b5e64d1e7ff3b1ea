// Every repetition below is bounded or starts only at the edge of a word, so a scan is linear in the text.

const STACK_FRAME = [
  /\w\.(?:java|kt|scala|groovy|[cm]?js|[jt]sx|ts|py|rb|go|php|cs|vb|swift|cpp|exs?)(?<!\bNode\.js)(?::\d|:line \d|\(\d{1,6}\)| on line \d)/,
  /\w\.rs:\d{1,6}:\d|\(\w{1,60}\.cc?:\d{1,6}\)/,
  /\bat (?:[\w$`<>]{1,80}\.){2,20}[\w$`<>]{1,80}\((?!\d)|\bat [A-Z][\w$`]{0,80}\.[\w$`<>]{1,80}\(/,
  /\bat [^\s()]{1,200} \((?![\d:.T-]{1,30}\))[^\s()]{1,300}:\d{1,7}:\d{1,7}\)/,
  /\bFile "[^"\n]{1,300}", line \d|Traceback \(most recent call last\)|\bgoroutine \d{1,9} \[/,
];

const NAME = '[\\w."`[\\]]{1,100}';
const TABLE = `${NAME}(?:\\s(?:as\\s)?\\w{1,20})?\\s{1,20}`;
const CONDITION = `${NAME}(?:\\s{0,3}[=<>]|\\s(?:not\\s)?(?:like\\s'|in\\s?\\(|is\\s(?:not\\s)?null))`;
/** "Select an account from those where…" and "cannot delete from…" are English. */
const SELECT = '\\bselect\\s(?!(?:an?|the|one|your|another|at least)\\s)';
const SQL = [
  /\bSELECT\s(?!(?:AN?|THE|ONE|an?|the|one)\s)[^;]{1,300}?\sFROM\s{1,20}[\w"`[(]/,
  /\b(?:(?:INSERT|MERGE) INTO|DELETE FROM|(?:DROP|ALTER|CREATE|TRUNCATE) TABLE)\s{1,20}(?!the\s)[\w"`[]/,
  // In lower case more syntax must show.
  /\bselect\s{1,20}(?:\*|count\([\w*]{1,60}\)|[\w.]{1,60}(?:, ?[\w.]{1,60}){1,30})\s{1,20}from\s{1,20}(?!the\s)[\w"`[]/i,
  ...[
    `${SELECT}[^;]{1,200}?\\sfrom\\s{1,20}${TABLE}(?:where\\s{1,20}${CONDITION}|(?:(?:inner|left) )?join ${TABLE}on\\s|limit \\d|(?:order|group) by\\s)`,
    `\\binsert into\\s{1,20}${NAME}\\s{0,20}(?:\\([^()]{1,300}\\)\\s{0,20})?(?:values\\s{0,3}\\(|select\\s)`,
    `\\b(?:update\\s{1,20}${TABLE}set|(?<!not )delete from\\s{1,20}${TABLE}where)\\s{1,20}${CONDITION}`,
    `(?:^|[:;"'] ?)(?:drop|truncate) table ${NAME}(?:;|$)`,
  ].map((pattern) => new RegExp(pattern, 'i')),
];

const PATH_START = '(?<![\\w./}~-]|\\b(?:GET|POST|PUT|PATCH|DELETE|route|endpoint|rota|ruta) )';
const FILE_PATH = [
  new RegExp(`(?:${PATH_START}|file://)/(?:var|etc|usr|opt|srv|tmp|mnt|proc|root|lib|run/secrets)/[\\w.-]`),
  // These also begin the paths of APIs, so they need a file name or a home folder's depth.
  new RegExp(
    `${PATH_START}/(?:app|home|data|www|Users|workspace)/(?!openapi|swagger)[\\w./-]{0,200}\\.` +
      '(?:[cm]?js|ts|py|rb|php|java|jar|go|log|conf|ini|env|ya?ml|json|xml|csv|pdf|txt|properties|pem|key|db|sql|sh)\\b',
  ),
  new RegExp(`${PATH_START}/home/[\\w.-]{1,60}/[\\w.-]`),
  /\b[A-Z]:\/[\w$ .-]{1,60}\/|\b[A-Za-z]:\\{1,2}[\w$][\w$ .-]{0,60}[\\.]|(?<![\w\\])\\\\[\w.-]{2,60}\\[\w$]/,
];

const OCTET = '\\.(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)';
const PRIVATE_HOST = [
  `(?<![\\w.]|(?:versi[oó]n|vers[aã]o|firmware|section) )(?:(?:10|127)${OCTET}|192\\.168|169\\.254|172\\.(?:1[6-9]|2\\d|3[01]))${OCTET}${OCTET}(?!\\w|\\.\\d)`,
  '(?<![\\w:])(?:f[cd][\\da-f]{2}|fe80):(?::|(?:[\\da-f]{1,4}:){1,6}:|(?:[\\da-f]{1,4}:){6})[\\da-f]|\\[::1\\]',
  // The path of a field looks the same, so the words around it decide.
  '(?<![\\w.-]|(?:field|property|parameter|attribute|key|scope|permission|value of|campo|par[aâá]metro) [\'"`]?)(?:[a-z\\d-]{1,63}\\.){1,8}' +
    '(?:(?:internal|intranet|corp)(?:\\.[a-z\\d-]{1,63}){2,3}|internal|local|localdomain|intranet|corp|lan|svc|rds\\.amazonaws\\.com)' +
    '(?![\\w-]|\\.\\w|[\'"`]? (?:must|is required|deve|debe))',
  // A host with no dot is on a private network.
  '\\blocalhost:\\d|://localhost\\b|://[a-z][a-z\\d-]{1,62}:\\d{2,5}\\b',
  '(?<![\\w.-])[a-z][a-z\\d-]{1,62}:(?:5432|3306|6379|27017|1433|1521|9092|5672|9200|11211)\\b',
].map((pattern) => new RegExp(pattern, 'i'));

/** A page token is no secret. */
const SECRET_NAME =
  '(?:password|passwd|pwd|senha|contrase[nñ]a|secret|(?:api|access|account|private)[ _-]?key|(?<!(?:page|next|continuation)[ _-]?)token)';
const SECRET_CHAR = '[\\w!@#$-]';
const CREDENTIAL = [
  /:\/\/[^\s/:@]{0,100}:(?![*<{])[^\s/@]{1,200}@/,
  /\beyJ[\w-]{8,2000}\.[\w-]{8}/,
  /\b(?:[Bb]earer|Basic) (?=[\w.~+/-]{0,200}[\d=])[\w.~+/=-]{16}/,
  /\b[Aa]uthorization: ?(?:[Bb]earer|Basic) (?=[\w.~+/-]{0,60}(?:\d|[a-z][A-Z].{0,8}[a-z][A-Z])|[a-z]{20})[\w.~+/=-]{10}/,
  /\b(?:AKIA|ASIA)[A-Z\d]{16}\b|\b(?:[sr]k_(?:live|test)_|gh[pousr]_|github_pat_|glpat-|xox[abprs]-)[A-Za-z\d][\w-]{7}|\bAIza[\w-]{35}|\bsk-[\w-]{24}/,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----/,
  new RegExp(
    `${SECRET_NAME}=["']?(?!x{3}|your|null|true|false|redacted|required|\\$\\{|\\$?(?:[a-z]{1,12}_)?(?:key|token|secret|password)\\b)[\\w!@#$^+/-][^\\s&"']{2}`,
    'i',
  ),
  // After a colon, "password: must not be blank" and "8-character minimum" are prose; a secret has a digit in it.
  new RegExp(
    `${SECRET_NAME}(?:["']?\\s?[:=] ?["']?| is | ["'])(?!\\d{1,3}-[a-z]|min|max)(?=${SECRET_CHAR}{0,60}\\d)(?=${SECRET_CHAR}{0,60}[a-z]|\\d{8})${SECRET_CHAR}{7}`,
    'i',
  ),
];

const CARD =
  /(?<![\w.-])(?:[2-6]\d{12,18}|[2-6]\d{3}(?:[ .-]\d{4}){2}[ .-]\d{1,4}(?:-\d{3})?|3\d{3}[ -]\d{6}[ -]\d{4,5})(?![\w-]|\.\d)/g;
const CPF = /(?<![\w-]|\d\.)\d{3}[. ]?\d{3}[. ]?\d{3}[ /-]?\d{2}(?![\w-]|\.\d)/g;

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

/** What a baseline stores for a text that holds these kinds. */
export function leakSubject(kinds: string[]): string {
  return kinds.join(', ');
}
