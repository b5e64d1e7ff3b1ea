import { failure, flat, flatFailure, registry, returning, withHeaders } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const saying = (message) => returning({ 401: failure(401, { message }) });
const giving = (reason, status = 401) =>
  returning(
    { [status]: failure(401, { reason }) },
    { 'x-known-errors': registry({ ERR401_UNAUTHORIZED: { reasons: { [reason]: { message: 'No.' } } } }) },
  );

const NO_USER = [
  'User not found.',
  "The user 'ana' doesn't exist.",
  'No account with this email.',
  'Unknown username',
  'This email is not registered.',
  'Invalid username.',
  'Usuário não encontrado.',
  'O e-mail informado não está cadastrado.',
  'Conta inexistente.',
  'El usuario no existe.',
  'No se encontró la cuenta.',
  'User admin not found',
  'No account for this email.',
  "We don't recognize that email address.",
  'User not found, check your email and password.',
  'Este e-mail ainda não foi cadastrado.',
  'Nome de usuário não encontrado.',
  'No pudimos encontrar tu cuenta.',
];
const BAD_PASSWORD = [
  'Wrong password.',
  'The password is incorrect.',
  'Password does not match.',
  'Senha incorreta.',
  'A senha está errada.',
  'Contraseña incorrecta.',
  'La contraseña no coincide.',
  'The password for ana@example.com is incorrect.',
  'The user exists and the password is wrong.',
  'A senha do usuário está incorreta.',
  'Contraseña no válida.',
];
const NEUTRAL = [
  'Invalid username or password.',
  'The email or password is incorrect.',
  'Wrong password or unknown user.',
  'User not found or wrong password.',
  'Usuário ou senha inválidos.',
  'E-mail e/ou senha incorreta.',
  'Usuario o contraseña incorrecta.',
  'The session of this user was not found.',
  'Invalid user token.',
  'Invalid password reset token.',
  'Token not found.',
  'The email and password are invalid.',
  'Usuário e senha incorreta.',
  'User session not found.',
  'The token of the current user was not found.',
  'There is no user associated with this session.',
  'The user does not exist, or the supplied password is wrong.',
  'Token de usuário não encontrado.',
  'Token de redefinição de senha inválido.',
  'Sesión de usuario no encontrada.',
];

testRule('auth-no-enumeration', {
  passes: {
    ...Object.fromEntries(NEUTRAL.map((message) => [message, saying(message)])),
    'a neutral reason': giving('INVALID_USERNAME_OR_PASSWORD'),
    'a 404 that says so': returning({ 404: failure(404, { message: 'User not found.' }) }),
  },
  fails: {
    ...Object.fromEntries(
      NO_USER.map((message) => [message, [saying(message), { says: 'the user does not exist', at: '0/message' }]]),
    ),
    ...Object.fromEntries(BAD_PASSWORD.map((message) => [message, [saying(message), { says: 'the password alone' }]])),
    ...Object.fromEntries(
      ['USER_NOT_FOUND', 'ACCOUNT_DOES_NOT_EXIST', 'WRONG_PASSWORD', 'SENHA_INVALIDA', 'USUARIO_NO_ENCONTRADO'].map(
        (reason) => [reason, [giving(reason), { at: '0/reason' }]],
      ),
    ),
    'a 401 code under default': [giving('USER_NOT_FOUND', 'default')],
  },
});

testRule(
  'auth-no-enumeration',
  {
    passes: {
      'a neutral body': flat({
        401: withHeaders(flatFailure({}, { error: 'Invalid credentials', message: NEUTRAL[0] }), 'WWW-Authenticate'),
      }),
    },
    fails: {
      'a message': [
        flat({
          401: withHeaders(flatFailure({}, { error: 'Invalid credentials', message: NO_USER[0] }), 'WWW-Authenticate'),
        }),
      ],
    },
  },
  { preset: 'flat' },
);
