import type { RegistryDefinition } from '../../functions/registry/definition.ts';

const reasons = (messages: Record<string, string>) =>
  Object.fromEntries(Object.entries(messages).map(([reason, message]) => [reason, { message }]));

/**
 * The codes and reasons that Guardia publishes. It gives no retry condition for 401, 403, 405 and 422, so those are our
 * interpretation.
 */
export const knownErrors: RegistryDefinition = {
  codes: {
    ERR400_MISSING_OR_MALFORMED_HEADER: {
      description: 'A request header is absent, or its value cannot be used.',
      retry: 'after-fix',
      reasons: reasons({
        IDEMPOTENCY_KEY_REQUIRED: 'Send an Idempotency-Key header with this request.',
        MALFORMED_CORRELATION_ID: 'X-Grd-Correlation-Id does not hold a valid identifier.',
        INVALID_DEBUG_HEADER_VALUE: 'X-Grd-Debug takes only true or false.',
        INVALID_CONTENT_DIGEST: 'Content-Digest is malformed or does not match the body.',
      }),
    },
    ERR400_INVALID_PAYLOAD: {
      description: 'The request body cannot be read as the operation describes it.',
      retry: 'after-fix',
    },
    ERR400_INVALID_PARAMETER: {
      description: 'One value of the request breaks its format or its bounds.',
      retry: 'after-fix',
      reasons: reasons({
        INVALID_LEDGER_NAME_LENGTH: 'The name of the ledger is too short or too long.',
        INVALID_LEDGER_DESCRIPTION_LENGTH: 'The description of the ledger is too long.',
        INVALID_PARAMETER_FORMAT: 'A parameter or body field does not have the expected format.',
        INVALID_METADATA_FORMAT: 'The metadata does not have the expected structure.',
        INVALID_METADATA_LENGTH: 'The metadata is too large.',
        INVALID_EXTERNAL_ENTITY_ID_FORMAT: 'The external entity id does not have the expected format.',
        PAGE_TOKEN_INVALID: 'The page token is not one that this API issued.',
        PAGE_TOKEN_EXPIRED: 'The page token is too old. Start again from the first page.',
        PAGE_SIZE_INVALID: 'The page size is not a positive whole number.',
        PAGE_SIZE_TOO_LARGE: 'The page size is above the maximum.',
        ORDER_BY_INVALID: 'The results cannot be ordered by this field.',
        SORT_INVALID: 'The sort direction is neither ascending nor descending.',
      }),
    },
    ERR401_UNAUTHORIZED: {
      description: 'The request carries no credentials that the API accepts.',
      retry: 'after-fix',
    },
    ERR402_INSUFFICIENT_FUNDS: {
      description: 'The operation depends on a payment that is outstanding.',
      retry: 'never',
      reasons: reasons({ PAYMENT_IS_REQUIRED: 'Settle the outstanding payment to use this operation.' }),
    },
    ERR403_FORBIDDEN: { description: 'The caller is known, but may not do this.', retry: 'after-fix' },
    ERR404_NOT_FOUND: {
      description: 'Nothing exists under the identifier in the request.',
      retry: 'after-fix',
      reasons: reasons({ LEDGER_NOT_FOUND: 'No ledger has this identifier.' }),
    },
    ERR405_INVALID_OPERATION: { description: 'The resource does not take this operation.', retry: 'after-fix' },
    ERR408_REQUEST_TIMEOUT: { description: 'The request did not arrive in full in time.', retry: 'backoff' },
    ERR409_SERVER_STATE_CONFLICT: {
      description: 'The request clashes with what the server already holds.',
      retry: 'after-fix',
      reasons: reasons({
        CONFLICTING_IDEMPOTENT_REQUEST: 'This idempotency key was used before with another body.',
        EXTERNAL_ENTITY_ID_ALREADY_IN_USE: 'Another resource has this external entity id.',
        LEDGER_NAME_ALREADY_IN_USE: 'Another ledger has this name.',
      }),
    },
    ERR422_BUSINESS_ERROR: {
      description: 'The request is well formed, but a business rule rejects it.',
      retry: 'after-fix',
    },
    ERR429_RATE_LIMITED: { description: 'The caller has used up its quota of requests for now.', retry: 'after-delay' },
    ERR500_INTERNAL_ERROR: {
      description: 'The server failed in a way that the caller did not cause.',
      retry: 'backoff',
    },
    ERR501_FEATURE_NOT_IMPLEMENTED: { description: 'The server does not offer this feature yet.', retry: 'never' },
    ERR503_SERVICE_UNAVAILABLE: { description: 'The service is overloaded or under maintenance.', retry: 'backoff' },
    ERR504_GATEWAY_TIMEOUT: {
      description: 'A service that this one depends on did not answer in time.',
      retry: 'backoff',
    },
  },
};
