contracts: [api.yaml]
preset: acme.yaml
registry: [errors.yaml]
