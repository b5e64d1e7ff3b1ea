// Detects messages that reveal whether an account exists, such as "user not found" or "wrong password". Each pattern is
// matched against one sentence, in lower case and without accents.

const USER =
  '(?:(?:nome|nombre|conta|cuenta) d[eo]l? usuario|user(?: ?name| ?id)?|account|e-?mail(?: address)?|phone(?: number)?|login|customer|' +
  'usuari[oa]|utilizador|conta|cadastro|cuenta|correo(?: electronico)?|cliente|telefon[eo]|cpf)';
const PASSWORD = '(?:password|passphrase|senha|palavra-passe|contrasena|clave(?! (?:de |api|invalida)))';
const ARTICLE =
  '(?:(?:the|an?|any|this|that|your|such|[oa]|el|la|um|uma|un|una|ningun|ninguna|nenhuma?|es[st][ea]|[ts]u|sua|seu) ){0,2}';
const WRONG = '(?:wrong|incorrect|invalid|bad|(?:incorrec?t|invalid|errad|errone|equivocad)[oa])';

/** Things that belong to a user. "User token not found" does not reveal whether the account exists. */
const PART =
  '(?:token|sess?[ia][oa]n?|key|chave|clave|creden[tc]ia|agent|role|scope|permis|context|header|type|auth|certifica|cookie|' +
  'claim|consent|signature|secret|data|info|pool|group|device|code|access)';

/** Words that may come between the noun and its verb: a value, "with this email", "you typed", "informado". */
const DETAIL =
  `(?: (?:["'{<][^ ]{1,80}|[^ ]{0,60}[@\\d][^ ]{0,60}|(?:with|com|con)(?: [^ ]{1,60}){1,4}?|(?:that )?you (?:have )?[a-z]{3,12}|` +
  'que (?:voce |usted |has? )?[a-z]{3,14}|provided|entered|given|supplied|specified|' +
  '(?:informad|fornecid|digitad|indicad|ingresad|introducid|proporcionad|especificad)[oa])){0,2}';
const NAME = `(?:(?<=user|usuario) (?!${PART}|[a-z]{0,20}(?:tion|ment|ity|s) )[a-z.-]{2,30})?`;
const ABSENT =
  "(?:(?:was |is |could |can |has )?(?:not|cannot|never|(?:was|is|could|ca)n'?t) (?:be |been )?" +
  '(?:found|located|registered|known|recogni[sz]ed|in our|(?:associated with|linked to) any? (?:account|user))|' +
  "(?:does not|doesn'?t|do not|not|no longer) exists?|notfound|(?:is )?(?:unknown|non-?existent|unregistered)|" +
  '(?:ainda |aun )?(?:nao|no) (?:foi |fue |esta |ha sido |se |se ha )?' +
  '(?:existe|encuentra|encontr(?:ad[oa]|o)|(?:cadastr|registr|localiz)ad[oa]|recon(?:he|o)cid[oa]|(?:possui|tem) cadastro)|' +
  '(?:e |es )?(?:inexistente|desconhecid[oa]|desconocid[oa]))';
const OWNER = '(?:for|of|do|da|de|del|para)';
const NOT_AN_OWNER = `(?<!\\b${OWNER} ${ARTICLE}|\\b${PART}[a-z]{0,6} (?:[^ ]{1,20} )?(?:${OWNER}|no|na) (?:[^ ]{1,20} ){0,3})`;
const NOT_OF_A_PART = `(?! (?:${PART}|(?:is )?(?:logged|signed|auth)|autenticad|logad|(?:[a-z]{1,12} ){1,3}(?:sess?[ia][oa]n?|token|access)))`;
const LOGIN_NAME = '(?:user ?name|(?:nome de |nombre de )?usuario)';

const NO_USER = [
  `(?:^|: )${ARTICLE}(?:${WRONG} user ?(?:name)?|(?:wrong|incorrect) e-?mail(?: address)?|${LOGIN_NAME} (?:is |e |es )?${WRONG})[.!]?$`,
  `\\b(?=${USER})${NOT_AN_OWNER}${USER}${NAME}${DETAIL} ${ABSENT}\\b`,
  '\\b(?:unknown|unregistered|unrecogni[sz]ed|non-?existent|no such|there is no|no record of|' +
    "(?:could not|couldn'?t|cannot|can'?t|unable to|did not|do not|don'?t) (?:find|recogni[sz]e)|" +
    '(?:nao|no) (?:existe|ha|hay|encontramos|se (?:encontro|encuentra|ha encontrado)|foi encontrad[oa]|' +
    `(?:foi possivel|conseguimos|se pudo|pudimos) (?:encontrar|localizar))) ${ARTICLE}${USER}\\b${NOT_OF_A_PART}`,
  `\\b(?:no|nenhuma?|ninguna?) (?=${USER})${NOT_AN_OWNER}${USER}${NOT_OF_A_PART} (?:was |is |foi )?` +
    '(?:found|exists|with|for|matches|registered|associated|linked|encontrad|cadastrad|registrad|com|con)',
].map((pattern) => new RegExp(pattern));

const WRONG_PASSWORD = [
  `\\b${WRONG} ${PASSWORD}\\b(?! (?:reset|token|format|grant|recovery|policy|length|hash))`,
  `\\b${PASSWORD}(?<!(?:one[ -]time|temporary|(?:redefinicao|recuperacao|restablecimiento|recuperacion) de) [a-z-]{1,14})` +
    `(?: ${OWNER} ${ARTICLE}(?:${USER}${NAME}|[^ ]{1,80}))?${DETAIL} (?:(?:is |was |e |es |esta )?${WRONG}|mismatch|` +
    "(?:does not|doesn'?t|did not|not) match(?:ed)?|(?:is not|isn'?t) (?:correct|valid|right)|" +
    '(?:nao|no) (?:confere|corresponde|coincide|(?:(?:e|es|esta) )?(?:correc?ta|valida)))\\b',
].map((pattern) => new RegExp(pattern));

/** "Username or password" and "user not found or password wrong" are safe, because they do not say which was wrong. */
const OR = '(?:\\b(?:or|ou|u)\\b|/|(?<=[a-z,] )o(?= ))';
const EITHER = [
  `${OR} ?${ARTICLE}(?:(?:${WRONG}|supplied|given|provided) )?(?:${PASSWORD}|credentials|credenciais|credenciales)`,
  `${PASSWORD}(?: (?:is |esta |es )?${WRONG})?,? ?${OR} ?${ARTICLE}(?:${WRONG} |unknown )?(?:${USER}|${PART})`,
].map((pattern) => new RegExp(pattern));

/** "The email and password are wrong" is safe too, but the rest of its sentence is still checked. */
const BOTH = new RegExp(
  `\\b(?:${USER} (?:and|e|y) ${ARTICLE}${PASSWORD}|${PASSWORD} (?:and|e|y) ${ARTICLE}${USER})\\b`,
  'g',
);

/** What a reason or message gives away about an account, in English, Portuguese or Spanish. */
export function accountHintIn(text: string): string | undefined {
  const plain = text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replaceAll('’', "'")
    .replace(/[\s_]+/g, ' ')
    .replace(BOTH, 'credentials');
  for (const sentence of plain.split(/[.!;] /)) {
    if (EITHER.some((pattern) => pattern.test(sentence))) continue;
    if (NO_USER.some((pattern) => pattern.test(sentence))) return 'the user does not exist';
    if (WRONG_PASSWORD.some((pattern) => pattern.test(sentence))) return 'the password alone is wrong';
  }
  return undefined;
}
