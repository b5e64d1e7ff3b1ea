# An edit to a referenced file, a registry or the settings can break any contract, so the hook lints them all. It always
# runs, because pre-commit matches `files` against no deleted file; `files` is for those who turn that off.
- id: guardia-oas-lint
  name: guardia-oas-lint
  description: Checks the statuses and errors of OpenAPI contracts, and the files generated from the registry.
  entry: guardia-oas-lint --check-generated
  args: [--project]
  language: node
  always_run: true
  files: (?i)\.(ya?ml|json|md)$
  pass_filenames: false
