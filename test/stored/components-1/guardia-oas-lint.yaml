contracts: [api.yaml]
preset: problem
registry: [errors.yaml]
generate: [errors.openapi.yaml, errors.openapi.json]
