name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # Debian's Chromium is what the tests are known to pass in. Branded Chrome ignores --load-extension.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # The container's user doesn't own the checkout, and the tests ask git for its files.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  # What differs between systems: the checkout, the build, finding a browser, the launchers and the registration.
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        # On Windows this is Git Bash, which agents use too.
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Lint, types, build and unit tests
        run: npm test -- --project unit
      - name: The demo, in the runner's own Chrome
        run: node dist/tabwire.js open --demo --check
      - name: Install, doctor and uninstall, in a home with a space and an accent
        env:
          TABWIRE_HOME: ${{ runner.temp }}/José's home
        run: |
          node dist/tabwire.js install --user-data-dir "$RUNNER_TEMP/profile"
          node dist/tabwire.js uninstall
          test ! -e "$TABWIRE_HOME"
