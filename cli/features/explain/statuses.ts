/** For each status of the presets: its name, when to use it, and when not. */
export const STATUS_GUIDE: Record<string, readonly [name: string, usage: string, avoid: string]> = {
  200: [
    'OK',
    'the work is done and there is a body to return; an empty list counts',
    'something was created (201), the work goes on (202), or there is no body (204)',
  ],
  201: [
    'Created',
    'the request made a resource that now exists',
    'it changed one that was there (200 or 204), or the creation is still under way (202)',
  ],
  202: [
    'Accepted',
    'the work is queued, and its outcome comes later or from another endpoint',
    'the outcome is known already, or the work will never be done',
  ],
  204: [
    'No Content',
    'a change or a deletion is done and there is nothing to send back',
    'the client expects a body, such as an empty list (200), or the absence is itself a failure',
  ],
  301: [
    'Moved Permanently',
    'a route is being retired and another takes its place for good; name it in Location',
    'the move is temporary (307), or clients should keep this URL',
  ],
  304: [
    'Not Modified',
    "a conditional request shows that the client's copy is current",
    'the operation has no ETag or Last-Modified to compare, or the resource has changed (200)',
  ],
  307: [
    'Temporary Redirect',
    'the client should repeat the same method and body at another URL, for now',
    'the move is for good (301), or the client should switch to GET',
  ],
  400: [
    'Bad Request',
    'the request is wrong on its face: bad syntax, a missing field, a value of the wrong form',
    'it is well formed and only a business rule rejects it (422)',
  ],
  401: [
    'Unauthorized',
    'the API does not know who is calling: credentials are missing, invalid or expired',
    'it knows the caller and denies the action (403). Never tell whether the account exists',
  ],
  402: [
    'Payment Required',
    'a payment or an active plan would unlock the operation',
    'the denial is about permissions (403) and not about billing',
  ],
  403: [
    'Forbidden',
    'the API knows who is calling, and that caller may not do this',
    'the caller has not proved who it is (401)',
  ],
  404: [
    'Not Found',
    'nothing exists at this path or under this identifier',
    'the thing exists and the caller may not see it (403), or a search merely has no results (200)',
  ],
  405: [
    'Method Not Allowed',
    'the path exists but does not take this method; list those that it takes in Allow',
    'the path is unknown (404), or the feature is planned but not built (501)',
  ],
  408: [
    'Request Timeout',
    'the client was too slow in sending its request',
    'the wait was for another server behind this one (504)',
  ],
  409: [
    'Conflict',
    'the request clashes with stored state: a duplicate, or a stale version',
    'the request would be invalid whatever is stored (400 or 422)',
  ],
  422: [
    'Unprocessable Entity',
    'the request is well formed, and a business rule rejects it, as with too low a balance',
    'its syntax or shape is wrong, or a field is missing (400)',
  ],
  429: [
    'Too Many Requests',
    'the caller is over its rate limit or quota; say in Retry-After how long to wait',
    'the service is overloaded for everyone (503), or the cause is not volume',
  ],
  500: [
    'Internal Server Error',
    'the server failed in a way that nobody planned for',
    'the failure is foreseeable and the client can act on it (a 4xx)',
  ],
  501: ['Not Implemented', 'the method or feature is valid but not built', 'it is built and has failed (500)'],
  502: [
    'Bad Gateway',
    'a server behind this one returned a response that cannot be used',
    'this service itself failed (500), or no response came in time (504)',
  ],
  503: [
    'Service Unavailable',
    'the service is down for a while, for maintenance or from load; add Retry-After',
    'it is up and one request failed (500)',
  ],
  504: ['Gateway Timeout', 'a server behind this one did not respond in time', 'the slow party was the client (408)'],
};
