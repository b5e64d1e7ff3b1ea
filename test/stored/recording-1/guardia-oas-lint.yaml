contracts: [api.yaml]
ignoreCase: true
generate: [errors.ts]
