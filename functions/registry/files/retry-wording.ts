import type { Retry } from '../definition.ts';
import { inPageLanguage } from './markdown-labels.ts';

const WORDING: Record<Retry, readonly [english: string, portuguese: string, spanish: string]> = {
  'after-fix': ['✅ After a fix.', '✅ Após correção.', '✅ Tras una corrección.'],
  never: ['❌ Never.', '❌ Nunca.', '❌ Nunca.'],
  backoff: ['⏳ With back-off.', '⏳ Com back-off.', '⏳ Con back-off.'],
  'after-delay': [
    '⏳ After the delay in `Retry-After`.',
    '⏳ Após o tempo em `Retry-After`.',
    '⏳ Tras el tiempo en `Retry-After`.',
  ],
};

/** Returns the wording of a retry condition on a generated page. */
export function retryWording(retry: Retry, language: string): string {
  return inPageLanguage(language, ...WORDING[retry]);
}

const MARKS: [string, Retry][] = [
  ['✅', 'after-fix'],
  ['❌', 'never'],
  ['⏳', 'backoff'],
];

const AFTER = '\\b(?:after|once|if|when|apos|depois|se|quando|despues|tras|luego|si|cuando)\\b';
const AGAIN =
  '(?:retry|retried|retryable|retriable|try again|tentar|tente|retentar|repetir|repita|reintentar|reintente|reintentable|novamente|de novo|de nuevo)';

// In English, Portuguese and Spanish, without accents.
const WORDS: [RegExp, Retry][] = [
  [new RegExp(`${AFTER}.{0,80}\\b(?:fix|correct(?:ion|ed|ing)|correcc?(?:ao|oes|ion)|corrig|correg)`), 'after-fix'],
  [/back-? ?off|exponen[tc]ial/, 'backoff'],
  [
    new RegExp(
      `retry-after|${AFTER}.{0,30}\\b(?:delay|wait|waiting|interval|seconds?|minutes?|segundos?|minutos?|tempo|intervalo|prazo|espera|aguardar|tiempo|plazo|esperar)\\b`,
    ),
    'after-delay',
  ],
  [
    new RegExp(
      `^(?:never|no|not|do not|don't|must not|non|nunca|nao|jamais|jamas)(?:[ ,-]+(?:never|do not|be|no|nao|se|deve|debe|${AGAIN}))*[.!]?$`,
    ),
    'never',
  ],
];

const DOUBT = /\?|\b(?:maybe|perhaps|sometimes|depends|tbd|talvez|as vezes|depende|quizas?|tal vez|a veces)\b/;
const DENIAL = /\b(?:not|never|no need|don't|without|nao|nunca|sem|sin)\b|^no\b/;

/** Words that contradict the emoji next to them, as in "❌ unless the token is renewed". */
const AGAINST: Partial<Record<Retry, RegExp>> = {
  never:
    /^(?:yes|sim|si|always|sempre|siempre)\b|\b(?:unless|until|except|a menos|a nao ser|salvo|excep?to|ate|hasta)\b/,
  'after-fix': /\b(?:immediately|at once|as is|unchanged|i[nm]mediat\w+|imediat\w+|tal cual)\b/,
};

/** Returns the retry condition that a page's wording states, or undefined if it states none or more than one. */
export function retryOf(wording: string): Retry | undefined {
  const text = wording
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\x20-\x7e]|[`*_]/g, '')
    .trim();
  const said = WORDS.filter(([pattern]) => pattern.test(text)).map(([, retry]) => retry);
  const marked = MARKS.filter(([mark]) => wording.includes(mark)).map(([, retry]) => retry);
  // The hourglass covers both kinds of waiting; the words say which.
  const all = new Set([...said, ...marked.filter((retry) => retry !== 'backoff' || !said.includes('after-delay'))]);
  const [retry] = all;
  const contradicts =
    (retry !== 'never' && DENIAL.test(text)) || (retry && said.length === 0 && AGAINST[retry]?.test(text));
  return all.size === 1 && !contradicts && !DOUBT.test(text) ? retry : undefined;
}
