codes:
  ERR404_NOT_FOUND:
    retry: never
    reasons:
      NO_INVOICE:
        message: No invoice has this id.
