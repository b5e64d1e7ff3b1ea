// Small recordings for the tests of the `traffic` command.

export const HOST = 'https://api.example.com';
export const served = { servers: [{ url: HOST }] };

const pairs = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));

/** A HAR entry for `GET /books`. A body that is not text becomes JSON. */
export function entry(request, status, body = '', { headers = {}, sent = {}, content = {}, at = 0, postData } = {}) {
  const [method, target] = request.split(' ');
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  const mimeType = typeof body === 'string' ? 'text/plain' : 'application/json';
  return {
    startedDateTime: new Date(Date.UTC(2030, 0, 1) + at * 1000).toISOString(),
    time: 5,
    request: { method, url: target.startsWith('/') ? HOST + target : target, headers: pairs(sent), postData },
    response: {
      status,
      headers: pairs({ 'Content-Type': mimeType, ...headers }),
      content: { size: Buffer.byteLength(text), mimeType, text, ...content },
    },
  };
}

export const har = (entries) => JSON.stringify({ log: { version: '1.2', entries } });

export const logLine = (request, status) =>
  `203.0.113.9 - - [01/Jan/2030:00:00:00 +0000] "${request} HTTP/1.1" ${status} 50\n`;
