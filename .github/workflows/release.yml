name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./.github/actions/set-up
      - name: Check that the tag is the package's version
        run: |
          version=$(node -p 'require("./package.json").version')
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "The tag is $GITHUB_REF_NAME, but package.json has the version $version." >&2
            exit 1
          fi
      - run: npm test
      - name: Pack the package and the site
        run: |
          npm run build
          mkdir -p target/assets
          npm pack --ignore-scripts --pack-destination target/assets
          cd site
          zip -qr "../target/assets/pixelrelic-site-${GITHUB_REF_NAME#v}.zip" .
      - uses: actions/upload-artifact@v4
        with:
          name: assets
          path: target/assets

  # Only this job may write, and it runs none of the project's code or dependencies.
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_REPO: ${{ github.repository }}
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: assets
          path: assets
      - name: Attach both to the tag's release
        run: |
          # A release that was made on GitHub's website exists before its tag is pushed.
          gh release view "$GITHUB_REF_NAME" > /dev/null 2>&1 ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" assets/* --clobber
