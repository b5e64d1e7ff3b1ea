contracts: [api.yaml]
baseline: baseline.json
failOnStale: true
