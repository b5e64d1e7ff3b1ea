# yaml-language-server: $schema=.guardia-oas-lint/settings.schema.json
# Paths are relative to this file. A contract may also be a folder or a glob.
contracts:
  - api.yaml
registry: [known-errors.yaml]
baseline: baseline.json
