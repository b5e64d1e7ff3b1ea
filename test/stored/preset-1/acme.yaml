name: acme
extends: ./company.json
body:
  mediaType: application/json
  error: errors[]
  fields: { code: integer }
  optionalFields: { title: string }
  code: code
  reason: details[].issue
  message: title
  status: status
patterns:
  code: '^2\d(?<status>[45]\d\d)$'
  reason: '^[a-z_]+$'
