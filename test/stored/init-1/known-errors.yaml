# yaml-language-server: $schema=node_modules/guardia-oas-lint/known-errors.schema.json
# This team's Known Errors, on top of the built-in ones ("guardia-oas-lint registry list" shows those).
extends: guardia
codes:
  # A reason needs a message and a retry condition, its own or its code's: never, after-fix, backoff or after-delay.
  ERR500_INTERNAL_ERROR:
    reasons:
      UNEXPECTED_FAILURE:
        message: The request failed on our side. Try again later.
