# On a tag, builds the files of a release and leaves them in a draft. Started by hand, it only builds.
# The logic is in tools/release.py: see docs/releasing.md.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  TAG: ${{ github.event_name == 'push' && github.ref_name || '' }}

jobs:
  build:
    name: ${{ matrix.part }} on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { part: source, runner: ubuntu-24.04 }
          - { part: page, runner: ubuntu-24.04 }
          - { part: programs, runner: ubuntu-24.04 }
          - { part: programs, runner: ubuntu-24.04-arm }
          - { part: programs, runner: macos-15 }
          - { part: programs, runner: macos-15-intel }
          - { part: programs, runner: windows-2025 }
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup update --no-self-update stable && rustup default stable
      - run: python -m pip install -r .github/requirements.txt
      - run: python tools/release.py "$PART" dist --tag "$TAG"
        env:
          PART: ${{ matrix.part }}
      - if: matrix.part == 'programs'
        run: cargo test --locked
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.part }}-${{ matrix.runner }}
          path: dist
          if-no-files-found: error

  draft:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: python3 tools/release.py checksums dist
      - run: gh release create "$TAG" dist/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
