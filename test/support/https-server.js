import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import https from 'node:https';
import { onTestFinished } from 'vitest';
import { folder } from './folder.js';

/** Serves https on this machine. A route is a body, or a function that writes the response. */
export async function server(routes) {
  const where = folder();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', request.split(' '), { cwd: where.root, stdio: 'ignore' });
  const listener = https.createServer({ key: where.read('key'), cert: where.read('cert') }, (request, response) => {
    const name = request.url.split('?')[0];
    const route = routes[name] ?? routes['*'];
    if (typeof route === 'function') route(response, name, request);
    else response.writeHead(route ? 200 : 404).end(route);
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => listener.close().closeAllConnections());
  const env = {
    NODE_EXTRA_CA_CERTS: where.path('cert'),
    GIT_SSL_CAINFO: where.path('cert'),
    GIT_ASKPASS: '',
  };
  return { url: `https://127.0.0.1:${listener.address().port}`, env };
}
