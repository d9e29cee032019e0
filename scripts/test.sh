#!/usr/bin/env bash
# Runs the named suites, side by side, and prints how long each took.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$root/build"
find_toolchain
processors=$(getconf _NPROCESSORS_ONLN)
# The lint vets. go test would do it again, with all of Go's library, for each target.
export GOFLAGS="${GOFLAGS:-} -vet=off"

suite_go() {
    CRC32C_FFI_TEST_LIBRARIES=$out CGO_ENABLED=0 go test -trimpath -count=1 ./crc ./cmd/... ./internal/... ./capi/{harness,lift,link}/... |
        grep -v 'no test files'
}

suite_c() {
    need cmake "CMake 3.21 or later"
    local tree
    tree=build/cmake/$(go env GOVERSION | cut -d' ' -f1)
    cmake -S . -B "$tree" --log-level=WARNING
    cmake --build "$tree" --parallel "$processors" >/dev/null
    ctest --test-dir "$tree" --parallel "$processors" --output-on-failure | grep -vE '^ +Start| Passed '
}

# The package with its accelerator, which CI insists on, and the command that it installs. Then a copy without it.
suite_python() {
    use_venv package
    install_package
    env ${CI:+CRC32C_FFI_TEST_ACCELERATOR=yes} python -m pytest -q python/tests cmd/crc32c-ffi/tests
    cp -R "$(python -c 'import crc32c_ffi; print(*crc32c_ffi.__path__)')" "$scratch/"
    rm -f "$scratch"/crc32c_ffi/_speedups*
    CRC32C_FFI_TEST_ACCELERATOR=no PYTHONPATH=$scratch python -m pytest -q python/tests
}

suite_example() { "$BASH" build.sh example; }

# Outside CI, a test whose tool is missing is skipped, and the tool named.
suite_system() {
    use_venv test
    python -m pytest -q tests --numprocesses $((processors + 1)) --dist loadfile --no-loadscope-reorder
}

# The part of it that CI runs for each change. Other files import packages that it does without.
suite_everyday() {
    local files
    split files "$(grep -l mark.everyday tests/test_*.py)"
    use_venv package
    python -m pytest -q -m everyday "${files[@]}"
}

# Suites that run side by side print all at once, when they end.
whole() { printf '==== %s\n%s\n' "$1" "$(cat)"; }
live() { echo "==== $1" && cat; }

# It must run in the background: a condition would turn off set -e for the suite.
timed() {
    local began=$SECONDS status
    set +e
    (
        set -e
        "suite_$1"
    ) 2>&1 | "$2" "$1"
    status=$?
    printf '%-8s %-7s %4d s\n' "$1" "$( ((status)) && echo FAILED || echo passed)" $((SECONDS - began)) >>"$scratch/summary"
    return $status
}

# The system suite has all processors to itself, and the Python suite's environment.
together=() system=''
(($#)) || set -- go c python example
[[ $* != all ]] || set -- go c python example system
for suite in "$@"; do
    declare -F "suite_$suite" >/dev/null || fail "there is no suite '$suite': try go, c, python, example, everyday, system or all"
    if [[ $suite == system || $suite == everyday ]]; then system=$suite; else together+=("$suite"); fi
done

# One build first, or each suite would compile Go's library for itself.
suite_build() { "$BASH" build.sh; }
timed build live >"$scratch/build.out" &
wait $! || fail "$(cat "$scratch/build.out")"
for suite in ${together[@]+"${together[@]}"}; do
    timed "$suite" whole &
done
wait
[[ -z $system ]] || {
    timed "$system" live &
    wait
}

printf '\n%s\n%-16s %4d s\n' "$(cat "$scratch/summary")" "in all" $SECONDS
! grep -q FAILED "$scratch/summary"
