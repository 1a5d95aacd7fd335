name: Set up
description: Node, and a cache of the tools that Cargo builds. The npm scripts install the rest.

inputs:
  node:
    description: The version of Node
    default: "24"

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with:
        node-version: ${{ inputs.node }}
        cache: npm
    - uses: actions/cache@v4
      with:
        path: target/tools
        key: tools-${{ github.job }}-${{ runner.os }}-${{ hashFiles('Cargo.lock') }}
