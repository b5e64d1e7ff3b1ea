import { essenceOf, isJsonType } from '../document/media-type.ts';
import type { Exchange } from './exchange.ts';
import type { Routed } from './routes.ts';

/** Files that only a browser or a crawler asks for. */
const BROWSER_FILE =
  /\.(?:[cm]?js|css|(?:js|css)\.map|wasm|woff2?|[ot]tf|eot|ico|webmanifest)$|^\/(?:robots\.txt|sitemap\.xml)$/i;
/** Files that an operation may also return, as `/books/7/cover.png` does. */
const MEDIA_FILE = /\.(?:html?|png|jpe?g|gif|svg|webp|avif|mp[34]|webm)$/i;
const JSON_FILE = /\.(?:map|webmanifest)$/i;
/** The usual paths of Swagger UI and the like, which are often served below the base path. */
const VIEWER = /^\/(?:api\/)?(?:v\d+\/)?(?:docs|api-docs|redoc|scalar|swagger(?:-ui)?)(?:\/|\.html$|$)/i;

/**
 * Whether an exchange that matches no operation fetched a page or an asset. An error never counts, because it may come
 * from the API, or leak. Among the API's own paths, HTML or an image is taken for an undocumented operation.
 */
export function isPageOrAsset(exchange: Exchange, { unmatched, sibling }: Routed): boolean {
  const { method, status } = exchange;
  if (!unmatched || sibling || (method !== 'GET' && method !== 'HEAD') || (status >= 300 && status !== 304))
    return false;
  const { path, isAmongOperations } = unmatched;
  const type = essenceOf(exchange.responseHeader?.('content-type') ?? '');
  if (isJsonType(type)) return JSON_FILE.test(path) && BROWSER_FILE.test(path);
  if (BROWSER_FILE.test(path)) return true;
  if (isAmongOperations && !VIEWER.test(path)) return false;
  if (MEDIA_FILE.test(path)) return true;
  const accept = exchange.requestHeader?.('accept') ?? '';
  // An access log has no media types, and nor has a 304.
  if (type === '') return accept ? accept.startsWith('text/html') : path === '/';
  // A single-page application returns its page for any path, even to a client that calls the API.
  if (accept.includes('json') && !accept.includes('html')) return false;
  return (type === 'text/html' || type === 'application/xhtml+xml') && mayBeMarkup(exchange);
}

/** Express and Flask label any text as HTML, such as the `ok` of a health check. */
function mayBeMarkup(exchange: Exchange): boolean {
  const body = exchange.body();
  return 'missing' in body || exchange.method === 'HEAD' || exchange.status === 304 || /^\s*</.test(body.text);
}
