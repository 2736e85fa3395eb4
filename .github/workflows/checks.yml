name: Checks and downloads

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/set-up
      - run: python scripts/bootstrap.py test

  download:
    strategy:
      fail-fast: false
      matrix:
        # A Linux download runs only where the C library is as new as its builder's, so that is an old one.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/set-up
      - run: python scripts/bootstrap.py build
      - uses: actions/upload-artifact@v4
        with:
          name: network-planner-${{ runner.os }}
          path: dist/network-planner-*
          compression-level: 0
          if-no-files-found: error
