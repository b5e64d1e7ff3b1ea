name: acme
extends: http
body:
  fields: { code: string }
  code: code
