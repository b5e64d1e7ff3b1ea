# An edit to a referenced file or a registry can break any contract, so the hook lints them all.
# Name your own with `args`.
- id: guardia-oas-lint
  name: guardia-oas-lint
  description: Holds OpenAPI contracts to Guardia's status-code and error standards.
  entry: guardia-oas-lint
  args: [.]
  language: node
  files: (?i)\.(ya?ml|json|md)$
  pass_filenames: false
