name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { node: 20, command: .ci/run }
          - { node: 24, command: .ci/run }
          - { node: 24, command: npm run test:release }
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # The release tests compile code from the history.
          fetch-depth: 0
      - uses: ./.github/actions/set-up
        with:
          node: ${{ matrix.node }}
      - run: ${{ matrix.command }}
