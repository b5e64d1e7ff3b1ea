# Read by guardia-oas-lint, by spectral lint and by Spectral's VS Code extension.
# The extension cannot load a package by its name, so this names a file.
extends:
  - ./.spectral.guardia.mjs

# An unquoted status key, such as 200, is fine.
parserOptions:
  incompatibleValues: "off"

# To change a rule's severity (error, warn, info, hint or "off"):
# rules:
#   guardia-status-standard: error
