preset: acme.yaml
registry: [known-errors.yaml]
