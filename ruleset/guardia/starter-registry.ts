/**
 * Returns the text of a first registry. It has one general reason for each common error status, so that
 * `--unsafe-fixes` can declare an error for it.
 */
export function starterRegistry(schema: string): string {
  return `# yaml-language-server: $schema=${schema}
# This team's Known Errors, on top of the built-in ones (the command's "registry list" shows those).
# It starts with one general reason for each common status. Reword them, and add your own.
extends: guardia
codes:
  # A reason needs a message and a retry condition, its own or its code's: never, after-fix, backoff or after-delay.
  ERR400_INVALID_PARAMETER:
    reasons:
      INVALID_REQUEST:
        message: A value in the request is missing or cannot be used.
  ERR401_UNAUTHORIZED:
    reasons:
      INVALID_CREDENTIALS:
        message: The credentials are missing or invalid.
  ERR403_FORBIDDEN:
    reasons:
      PERMISSION_DENIED:
        message: These credentials do not allow this operation.
  ERR404_NOT_FOUND:
    reasons:
      RESOURCE_NOT_FOUND:
        message: Nothing exists at this address.
  ERR405_INVALID_OPERATION:
    reasons:
      METHOD_NOT_ALLOWED:
        message: The resource does not take this method.
  ERR408_REQUEST_TIMEOUT:
    reasons:
      REQUEST_TOO_SLOW:
        message: The request did not arrive in time. Send it again.
  ERR409_SERVER_STATE_CONFLICT:
    reasons:
      STATE_CONFLICT:
        message: The request conflicts with the current state of the resource.
  ERR422_BUSINESS_ERROR:
    reasons:
      BUSINESS_RULE_VIOLATED:
        message: A business rule does not allow this request.
  ERR429_RATE_LIMITED:
    reasons:
      TOO_MANY_REQUESTS:
        message: Too many requests were sent. Wait as long as Retry-After says.
  ERR500_INTERNAL_ERROR:
    reasons:
      UNEXPECTED_FAILURE:
        message: The request failed on our side. Try again later.
  ERR501_FEATURE_NOT_IMPLEMENTED:
    reasons:
      OPERATION_NOT_AVAILABLE:
        message: This operation is not available yet.
  ERR502_BAD_GATEWAY:
    description: A service that this one depends on returned a response that cannot be used.
    retry: backoff
    reasons:
      UPSTREAM_FAILURE:
        message: A service that we depend on failed. Try again later.
  ERR503_SERVICE_UNAVAILABLE:
    reasons:
      TEMPORARILY_UNAVAILABLE:
        message: The service is unavailable for now. Try again later.
  ERR504_GATEWAY_TIMEOUT:
    reasons:
      UPSTREAM_TIMEOUT:
        message: A service that we depend on did not respond in time. Try again later.
`;
}
