codes:
  GONE: {}
