# The company's errors.
extends: guardia
codes:
  ERR404_NOT_FOUND:
    reasons:
      NO_INVOICE:
        message: No invoice has this id.
