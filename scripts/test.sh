#!/usr/bin/env bash
# Runs the named suites, or all.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_toolchain
cd "$root"

suite_go() {
    CGO_ENABLED=0 go test -count=1 ./crc ./cmd/... ./internal/... ./capi/harness ./capi/lift ./capi/link
    go test -count=1 -race ./crc
}

suite_c() {
    need cmake "CMake 3.21 or later"
    local tree processors
    tree=build/cmake/$(go env GOVERSION | cut -d' ' -f1) processors=$(getconf _NPROCESSORS_ONLN)
    cmake -S . -B "$tree"
    cmake --build "$tree" --parallel "$processors"
    ctest --test-dir "$tree" --parallel "$processors" --output-on-failure
}

# With the accelerator, which CI insists on, and then from a copy of the package without it.
suite_python() {
    use_venv test
    install_package
    env ${CI:+CRC32C_FFI_TEST_ACCELERATOR=yes} python -m pytest python/tests
    rm -rf build/plain
    mkdir -p build/plain
    cp -R "$(python -c 'import crc32c_ffi; print(*crc32c_ffi.__path__)')" build/plain/
    rm -f build/plain/crc32c_ffi/_speedups*
    CRC32C_FFI_TEST_ACCELERATOR=no PYTHONPATH=$root/build/plain python -m pytest python/tests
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
