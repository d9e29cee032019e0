name: CI

on:
  push:
  pull_request:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  debian:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    env:
      RELEASE: ${{ github.ref_type == 'tag' || github.event_name == 'schedule' || github.event_name == 'workflow_dispatch' }}
    container:
      image: rust:1-bookworm
      # Docker would refuse the sanitizers' and Wine's setarch -R, and the tests' FUSE mount.
      options: --security-opt seccomp=unconfined --security-opt apparmor=unconfined --device /dev/fuse --cap-add SYS_ADMIN
    steps:
      - uses: actions/checkout@v5
        with: { fetch-depth: 0 } # the releases are built from the history
      - uses: actions/setup-go@v6
        with: { go-version: "1.26" } # the golangci-lint that lint.sh pins cannot read a later one
      - uses: actions/setup-node@v5
        with: { node-version: 20 }
      - uses: mamba-org/setup-micromamba@v3
        with: { init-shell: none }
      - run: git config --global --add safe.directory "$PWD"
      - if: env.RELEASE != 'true'
        run: .ci/run
      - if: env.RELEASE == 'true'
        run: .ci/run release

  readme:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: { go-version: stable }
      - uses: actions/setup-python@v6
        with: { python-version: "3.12" }
      - run: env -u CI ./build.sh test # as for a newcomer, a test whose tool is missing is skipped

  msvc:
    strategy:
      fail-fast: false
      matrix:
        platform: [x64, Win32]
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: { go-version: stable }
      - run: scripts/test-source.sh -A ${{ matrix.platform }}

  bench:
    if: github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-24.04-arm
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: { go-version: stable }
      - run: sudo apt-get update && sudo apt-get install -y libisal-dev
      - run: ./build.sh bench processor | tee -a "$GITHUB_STEP_SUMMARY"
