#!/usr/bin/env bash
# Runs the named suites, or all.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_toolchain
cd "$root"

suite_go() {
    CGO_ENABLED=0 go test -count=1 ./crc ./internal/... ./capi/harness ./capi/static/...
    go test -count=1 -race ./crc
}

suite_c() {
    need cmake "CMake 3.21 or later"
    cmake -S . -B build/cmake
    cmake --build build/cmake --parallel "$(nproc)"
    ctest --test-dir build/cmake --parallel "$(nproc)" --output-on-failure
}

suite_python() {
    use_venv test
    install_package
    python -m pytest python/tests
}

# Outside CI, a test whose tool is missing is skipped, and the tool named.
suite_system() {
    use_venv test
    python -m pytest tests
}

(($#)) || set -- go c python system
for suite in "$@"; do
    declare -F "suite_$suite" >/dev/null || fail "there is no suite '$suite': try go, c, python or system"
    "suite_$suite"
done
