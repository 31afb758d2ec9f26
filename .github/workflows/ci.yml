name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian, because Ubuntu's chromium package is only a stub for a snap.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # Without this variable, the suites that need the data are skipped by name.
      - name: Check out the test data
        if: vars.KC_TEST_DATA_REPOSITORY != ''
        uses: actions/checkout@v4
        with:
          repository: ${{ vars.KC_TEST_DATA_REPOSITORY }}
          path: .test-data
      - if: vars.KC_TEST_DATA_REPOSITORY != ''
        run: mv .test-data ../shared && test -d ../shared/kdb
      - run: bash .ci/run
      - name: Require a changeset for each changed package
        if: github.event_name == 'pull_request'
        run: npm run changeset -- status --since "origin/$GITHUB_BASE_REF"
