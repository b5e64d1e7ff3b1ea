name: API contract
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  lint:
    name: guardia-oas-lint
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # The review needs the merge base.
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - name: Lint
        run: node .guardia-oas-lint/cli.cjs --format github-actions
      # The lint gives the verdict, as it knows the baseline. This step fails only if it cannot compare.
      - name: Review, in the job summary
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        run: |
          node .guardia-oas-lint/cli.cjs review --base "origin/$GITHUB_BASE_REF" --format markdown >> "$GITHUB_STEP_SUMMARY" || test $? -eq 1
