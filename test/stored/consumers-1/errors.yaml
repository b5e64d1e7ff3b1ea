codes:
  ERR404_NO_ORDER: { status: 404, message: No such order. }
  ERR404_NO_INVOICE: { status: 404, message: No such invoice. }
