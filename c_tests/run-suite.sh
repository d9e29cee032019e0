#!/usr/bin/env bash
# run-suite.sh COMMAND...
# Runs every test of a build of the suite in a process of its own, and those that
# depend on the kernel once for each usable kernel. COMMAND may begin with an
# emulator and end with --quick.

set -euo pipefail

kernels=$("$@" --kernels)
tests=$("$@" --tests)
for test in $tests; do
    case $test in
    forks | interrupted) choices=unknown ;;
    kernel) choices="unknown fold $kernels ${kernels//,/ }" ;;
    *) choices=${kernels//,/ } ;;
    esac
    for kernel in $choices; do
        echo "$test on $kernel"
        CRC32C_FFI_KERNEL=$kernel "$@" "$test" || {
            echo "$test on $kernel ended with status $?"
            exit 1
        }
    done
done
