extends: problem
body:
  mediaType: application/problem+json
  fields: { code: string }
  code: code
  message: title
  detail: detail
  docs: type
  status: status
  fieldsAt: parameters
  constants: { source.service: billing }
