#!/usr/bin/env bash
# run-suite.sh COMMAND...
# Runs every test of a build of the suite, once for each usable kernel unless it does not depend
# on one. COMMAND may begin with an emulator and end with --quick. Starting a process can then
# take longer than a test, so only those that must make the library's first call have their own.
# CRC32C_FFI_TEST_QUICK adds --quick, for a run that repeats what another has done in full.

set -euo pipefail

command=("$@" ${CRC32C_FFI_TEST_QUICK:+--quick})
kernels=$("$@" --kernels)
tests=$("$@" --tests)

run() { # kernel, tests
    local test
    for test in "${@:2}"; do
        echo "$test on $1"
    done
    CRC32C_FFI_KERNEL=$1 "${command[@]}" "${@:2}" || {
        echo "${*:2} on $1 ended with status $?"
        exit 1
    }
}

first=() others=()
for test in $tests; do
    case $test in
    forks | interrupted | finders) run unknown "$test" ;;
    threads | signal) first+=("$test") ;;
    *) others+=("$test") ;;
    esac
done
for kernel in ${kernels//,/ }; do
    run "$kernel" ${first[0]+"${first[0]}"} "${others[@]}"
    ((${#first[@]} <= 1)) || run "$kernel" "${first[1]}"
done
for unusable in unknown fold "$kernels"; do
    run "$unusable" kernel
done
