preset:
  file: company.preset.yaml
  from: company/acme.yaml
