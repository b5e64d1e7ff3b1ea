import { EnvHttpProxyAgent, fetch } from 'undici';

/**
 * Sends a GET through `proxy`, unless NO_PROXY lists the host, and does not follow a redirect. The connections close
 * when `signal` aborts. An error never quotes `proxy`, which may hold a password.
 */
export async function fetchThrough(proxy: string, url: URL, signal: AbortSignal): Promise<Response> {
  const address = proxy.includes('://') ? proxy : `http://${proxy}`;
  const variable = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  if (!/^https?:/i.test(address) || !URL.canParse(address)) throw new Error(`${variable} is not an http or https URL`);
  const dispatcher = new EnvHttpProxyAgent({
    httpProxy: address,
    httpsProxy: address,
    noProxy: process.env.no_proxy || process.env.NO_PROXY || '',
    // Many proxies allow a tunnel only to port 443, so plain HTTP is sent as an ordinary request.
    proxyTunnel: false,
  });
  signal.addEventListener('abort', () => dispatcher.destroy(), { once: true });
  try {
    return (await fetch(url, { dispatcher, signal, redirect: 'manual' })) as Response;
  } catch (error) {
    for (let cause = error; cause instanceof Error; cause = cause.cause) {
      const status = /^Proxy (?:response|Authentication Required) \((\d+)\)/.exec(cause.message)?.[1];
      if (status) throw new Error(`the proxy in ${variable} returned ${status}`);
    }
    throw error;
  }
}
