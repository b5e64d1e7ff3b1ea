contracts: [api.yaml]
baseline: baseline.json
