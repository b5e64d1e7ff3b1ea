codes:
  ERR404_NOT_FOUND:
    description: It does not exist.
    retry: never
    reasons:
      NO_ORDER: { message: No such order. }
      NO_INVOICE: { message: No such invoice. }
