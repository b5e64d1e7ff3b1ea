registry:
  - file: company-errors.yaml
    from: company/known-errors.yaml
