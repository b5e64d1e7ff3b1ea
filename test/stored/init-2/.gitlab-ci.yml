guardia-oas-lint:
  image: node:24
  script:
    - node .guardia-oas-lint/cli.cjs --output.gitlab gl-code-quality-report.json
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
