# An edit to a referenced file, a registry or the settings can break any contract, so the hook lints them all. It always
# runs, because pre-commit matches `files` against no deleted file; `files` is for those who turn that off.
- id: guardia-oas-lint
  name: guardia-oas-lint
  description: Holds OpenAPI contracts to Guardia's status-code and error standards.
  entry: guardia-oas-lint
  args: [--project]
  language: node
  always_run: true
  files: (?i)\.(ya?ml|json|md)$
  pass_filenames: false
