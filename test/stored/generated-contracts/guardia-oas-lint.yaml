preset: http
generatedContracts: ["*.json"]
