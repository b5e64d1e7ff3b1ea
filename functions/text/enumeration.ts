const USER =
  '(?:user ?(?:name|id)?|account|e-?mail(?: address)?|login|customer|usuari[oa]|utilizador|conta|cuenta|correo(?: electronico)?|cliente|cpf)';
const PASSWORD = '(?:password|passphrase|senha|palavra-passe|contrasena|clave(?! (?:de )?api))';
/** What may stand between the user and the verb: a value, "with this email", "informado". */
const DETAIL =
  `(?: (?:["'{<][^ ]{1,80}|[^ ]{0,60}[@\\d][^ ]{0,60}|(?:with|com|con)(?: [^ ]{1,60}){1,4}?|(?:that )?you (?:have )?(?:entered|provided)|` +
  '(?:informad|fornecid|digitad|indicad|ingresad|introducid|proporcionad|especificad)[oa]|provided|entered|given|supplied|specified)){0,2}';
const ABSENT =
  "(?:(?:was |is |could |can |has )?(?:not|cannot|never|(?:was|is|could|ca)n'?t) (?:be |been )?(?:found|registered|known|recogni[sz]ed)|" +
  "(?:does not|doesn'?t|do not|not|no longer) exists?|notfound|(?:is )?(?:unknown|non-?existent|unregistered)|" +
  '(?:nao|no) (?:foi |fue |esta |ha sido |se )?(?:existe|encontr(?:ad[oa]|o)|cadastrad[oa]|registrad[oa]|localizad[oa])|' +
  '(?:e |es )?(?:inexistente|desconhecid[oa]|desconocid[oa]))';
const WRONG = '(?:wrong|incorrect|invalid|bad|(?:incorrec?t|invalid|errad|errone|equivocad)[oa])';
const ARTICLE =
  '(?:(?:the|an?|any|this|that|your|such|[oa]|el|la|um|uma|un|una|ningun|ninguna|nenhuma?|es[st][ea]) ){0,2}';
/** "Unknown user token" speaks of the token. */
const NOT_A_PART =
  '(?! (?:token|session|key|credential|agent|role|scope|permission|context|header|type|auth|is (?:logged|signed|auth)|logged|signed|autenticad|logad))';

const NO_USER = [
  new RegExp(`^(?:${WRONG} user ?(?:name)?|(?:user ?name|(?:nome de |nombre de )?usuario) (?:is )?${WRONG})[.!]?$`),
  new RegExp(`(?<!\\b(?:for|of|do|da|del|de la|para) ${ARTICLE})\\b${USER}${DETAIL} ${ABSENT}\\b`),
  new RegExp(
    `\\b(?:unknown|unregistered|unrecogni[sz]ed|non-?existent|no such|there is no|(?:could not|couldn'?t|cannot|can'?t|unable to|did not) find|` +
      `(?:nao|no) (?:existe|ha|hay|encontramos|se (?:encontro|encuentra|ha encontrado)|foi (?:possivel encontrar|encontrad[oa]))) ${ARTICLE}${USER}\\b${NOT_A_PART}`,
  ),
  new RegExp(
    `\\b(?:no|nenhuma?|ninguna?) ${USER} (?:was |is |foi )?(?:found|exists|with|matches|registered|associated|encontrad|cadastrad|registrad|com|con)`,
  ),
];

const WRONG_PASSWORD = [
  new RegExp(`\\b${WRONG} ${PASSWORD}\\b(?! (?:reset|token|format|grant|recovery|policy|length|hash))`),
  new RegExp(
    `(?<!one[ -]time )\\b${PASSWORD}${DETAIL}(?: for (?:this|the|that) ${USER})? (?:(?:is |was |e |es |esta )?${WRONG}|mismatch|` +
      "(?:does not|doesn'?t|did not) match|is not (?:correct|valid)|(?:nao|no) (?:confere|corresponde|coincide|(?:e|es|esta) (?:correc?ta|valida)))\\b",
  ),
];

/** "Username or password" and "user not found or password wrong" leave open which it was. */
const EITHER = '(?:\\b(?:or|ou|and|y|u)\\b|/|(?<=[a-z] )[oe](?= ))';
const NEUTRAL = [
  new RegExp(`${EITHER} ?${ARTICLE}(?:${WRONG} )?${PASSWORD}`),
  new RegExp(
    `${PASSWORD}(?: (?:is )?${WRONG})? ?${EITHER} ?${ARTICLE}(?:${WRONG} |unknown |nome de |nombre de )?${USER}`,
  ),
  new RegExp(`\\b(?:or|ou|o) ${ARTICLE}(?:${WRONG} )?(?:credentials|credenciais|credenciales)`),
];

/** What a reason or message gives away about an account, in English, Portuguese or Spanish. */
export function accountHintIn(text: string): string | undefined {
  const plain = text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replaceAll('’', "'")
    .replace(/[\s_]+/g, ' ');
  for (const sentence of plain.split(/[.!;] /)) {
    if (NEUTRAL.some((pattern) => pattern.test(sentence))) continue;
    if (NO_USER.some((pattern) => pattern.test(sentence))) return 'the user does not exist';
    if (WRONG_PASSWORD.some((pattern) => pattern.test(sentence))) return 'the password alone is wrong';
  }
  return undefined;
}
