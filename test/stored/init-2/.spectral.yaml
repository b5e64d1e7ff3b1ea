# Read by guardia-oas-lint, by spectral lint and by Spectral's VS Code extension.
# The preset and the registry come from the guardia-oas-lint.yaml nearest to each contract.
extends:
  - ./.guardia-oas-lint/ruleset.mjs

# An unquoted status key, such as 200, is fine.
parserOptions:
  incompatibleValues: "off"

# To change a rule's severity (error, warn, info, hint or "off"):
# rules:
#   guardia-status-standard: error
