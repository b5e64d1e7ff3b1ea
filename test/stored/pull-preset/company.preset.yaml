extends: problem
name: acme
requiredHeaders:
  '500':
    - X-Trace
body:
  mediaType: application/problem+json
  fields:
    code: string
    title: string
  code: code
  message: title
  defaultCode: null
registryRequires: []
