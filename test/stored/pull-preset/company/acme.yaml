extends: ./base.yaml
name: acme
body:
  mediaType: application/problem+json
  fields: { code: string, title: string }
  code: code
  message: title
