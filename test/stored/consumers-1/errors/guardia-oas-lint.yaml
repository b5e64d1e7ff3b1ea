registry: [errors.yaml]
consumers:
  - ../orders/api.yaml
