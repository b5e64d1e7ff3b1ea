import type { LeakPatterns } from './pattern.ts';

const anyCase = (pattern: string) => new RegExp(pattern, 'i');

const NAME = '[\\w."`[\\]]{1,100}';
const TABLE = `${NAME}(?:\\s(?:as\\s)?\\w{1,20})?\\s{1,20}`;
const CONDITION = `${NAME}(?:\\s{0,3}[=<>]|\\s(?:not\\s)?(?:like\\s'|in\\s?\\(|is\\s(?:not\\s)?null))`;
/** Excludes ordinary English, such as "Select an account from those where…" and "cannot delete from…". */
const SELECT = '\\bselect\\s(?!(?:an?|the|one|your|another|at least)\\s)';

/** Excludes the path of a URL or a route, and a JSON Pointer such as `#/home/address/zip`. */
const PATH_START =
  '(?<![\\w./}~#-]|\\b(?:GET|POST|PUT|PATCH|DELETE|route|endpoint|rota|ruta) |\\b[Pp]ointer:? [\'"`]?)';
export const FILE_PATH = 'a server file path';
const OCTET = '\\.(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)';

/** Patterns that reveal the server's code, queries, file paths and network. */
export const INTERNALS: LeakPatterns = {
  'a stack frame': [
    [
      'source file and line',
      'Cart.java:18',
      /\w\.(?:java|kt|scala|groovy|[cm]?js|[jt]sx|ts|py|rb|go|php|cs|vb|swift|cpp|exs?)(?<!\bNode\.js)(?::\d|:line \d|\(\d{1,6}\)| on line \d)/,
    ],
    ['Rust or C line', 'src/cart.rs:18:5', /\w\.rs:\d{1,6}:\d|\(\w{1,60}\.cc?:\d{1,6}\)/],
    [
      'JVM or .NET method',
      'at Shop.Cart.Total(Int32 id)',
      /\bat (?:[\w$`<>]{1,80}\.){2,20}[\w$`<>]{1,80}\((?!\d)|\bat [A-Z][\w$`]{0,80}\.[\w$`<>]{1,80}\(/,
    ],
    [
      'V8 frame',
      'at run (node:events:3:14)',
      /\bat [^\s()]{1,200} \((?![\d:.T-]{1,30}\))[^\s()]{1,300}:\d{1,7}:\d{1,7}\)/,
    ],
    [
      'Python or Go trace',
      'goroutine 7 [running]',
      /\bFile "[^"\n]{1,300}", line \d|Traceback \(most recent call last\)|\bgoroutine \d{1,9} \[/,
    ],
  ],
  'an SQL statement': [
    ['SELECT', 'SELECT id FROM carts', /\bSELECT\s(?!(?:AN?|THE|ONE|an?|the|one)\s)[^;]{1,300}?\sFROM\s{1,20}[\w"`[(]/],
    [
      'write or DDL',
      'DELETE FROM carts',
      /\b(?:(?:INSERT|MERGE) INTO|DELETE FROM|(?:DROP|ALTER|CREATE|TRUNCATE) TABLE)\s{1,20}(?!the\s)[\w"`[]/,
    ],
    // Lower-case SQL looks like prose, so these patterns require more SQL syntax.
    [
      'select with columns',
      'select id, total from carts',
      /\bselect\s{1,20}(?:\*|count\([\w*]{1,60}\)|[\w.]{1,60}(?:, ?[\w.]{1,60}){1,30})\s{1,20}from\s{1,20}(?!the\s)[\w"`[]/i,
    ],
    [
      'select with a clause',
      'select id from carts where paid_at is null',
      anyCase(
        `${SELECT}[^;]{1,200}?\\sfrom\\s{1,20}${TABLE}(?:where\\s{1,20}${CONDITION}|(?:(?:inner|left) )?join ${TABLE}on\\s|limit \\d|(?:order|group) by\\s)`,
      ),
    ],
    [
      'insert',
      'insert into carts (id) values (1)',
      anyCase(`\\binsert into\\s{1,20}${NAME}\\s{0,20}(?:\\([^()]{1,300}\\)\\s{0,20})?(?:values\\s{0,3}\\(|select\\s)`),
    ],
    [
      'update or delete',
      'update carts set total = 0',
      anyCase(`\\b(?:update\\s{1,20}${TABLE}set|(?<!not )delete from\\s{1,20}${TABLE}where)\\s{1,20}${CONDITION}`),
    ],
    ['drop', 'drop table carts;', anyCase(`(?:^|[:;"'] ?)(?:drop|truncate) table ${NAME}(?:;|$)`)],
  ],
  [FILE_PATH]: [
    [
      'system folder',
      '/var/lib/shop',
      new RegExp(`(?:${PATH_START}|file://)/(?:var|etc|usr|opt|srv|tmp|mnt|proc|root|lib|run/secrets)/[\\w.-]`),
    ],
    // API paths can start with these folders too, so a match needs a file name or the depth of a home folder.
    [
      "application's file",
      '/app/config/shop.yaml',
      new RegExp(
        `${PATH_START}/(?:app|home|data|www|Users|workspace)/(?!openapi|swagger)[\\w./-]{0,200}\\.` +
          '(?:[cm]?js|ts|py|rb|php|java|jar|go|log|conf|ini|env|ya?ml|json|xml|csv|pdf|txt|properties|pem|key|db|sql|sh)\\b',
      ),
    ],
    ['home folder', '/home/deploy/shop', new RegExp(`${PATH_START}/home/[\\w.-]{1,60}/[\\w.-]`)],
    [
      'Windows path',
      'C:\\shop\\web.config',
      /\b[A-Z]:\/[\w$ .-]{1,60}\/|\b[A-Za-z]:\\{1,2}[\w$][\w$ .-]{0,60}[\\.]|(?<![\w\\])\\\\[\w.-]{2,60}\\[\w$]/,
    ],
  ],
  'a private address or internal host': [
    [
      'private IPv4',
      '10.2.0.7',
      anyCase(
        `(?<![\\w.]|(?:versi[oó]n|vers[aã]o|firmware|section) )(?:(?:10|127)${OCTET}|192\\.168|169\\.254|172\\.(?:1[6-9]|2\\d|3[01]))${OCTET}${OCTET}(?!\\w|\\.\\d)`,
      ),
    ],
    [
      'private IPv6',
      'fd12:3456::1',
      anyCase(
        '(?<![\\w:])(?:f[cd][\\da-f]{2}|fe80):(?::|(?:[\\da-f]{1,4}:){1,6}:|(?:[\\da-f]{1,4}:){6})[\\da-f]|\\[::1\\]',
      ),
    ],
    // The path of a field looks the same, so the words around it decide.
    [
      'internal domain',
      'db.internal',
      anyCase(
        '(?<![\\w.-]|(?:field|property|parameter|attribute|key|scope|permission|value of|campo|par[aâá]metro) [\'"`]?)' +
          '(?!(?:body|query|params|payload|request)\\.)(?:[a-z\\d-]{1,63}\\.){1,8}' +
          '(?:(?:internal|intranet|corp)(?:\\.[a-z\\d-]{1,63}){2,3}|internal|local|localdomain|intranet|corp|lan|svc|rds\\.amazonaws\\.com)' +
          '(?![\\w-]|\\.\\w|[\'"`]? (?:must|is required|deve|debe))',
      ),
    ],
    // A host with no dot is on a private network.
    [
      'host with no dot',
      'http://carts:8080',
      anyCase('\\blocalhost:\\d|://localhost\\b|://[a-z][a-z\\d-]{1,62}:\\d{2,5}\\b'),
    ],
    [
      "data store's port",
      'carts:5432',
      anyCase('(?<![\\w.-])[a-z][a-z\\d-]{1,62}:(?:5432|3306|6379|27017|1433|1521|9092|5672|9200|11211)\\b'),
    ],
  ],
};
