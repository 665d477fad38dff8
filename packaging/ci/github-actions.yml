# SPDX-License-Identifier: MIT
name: panels
on: [push, pull_request]
jobs:
  panels:
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - run: apt-get update && apt-get install -y git make
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/panelkit
            ~/.cache/ccache
          key: panelkit-${{ hashFiles('userspace/panelsim/kernels/config/*') }}
      - run: make build
      - run: build/bin/panelsim run --strict --shard ${{ matrix.shard }}/2 --out report
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report-${{ matrix.shard }}
          path: report
