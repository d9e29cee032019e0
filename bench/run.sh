#!/usr/bin/env bash
# run.sh [--publish] [TABLE...]
# Runs the races and prints their tables. The plot goes to build/bench/, or with
# --publish to docs/, where performance.md then gets the tables too.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"
cd "$root"

out=build/bench
targets=("$out/performance.png")
if [[ ${1-} == --publish ]]; then
    targets=(docs/performance.png docs/performance.md)
    shift
fi
(($#)) || set -- checksum cold dependent curve cycles kernels algebra copy blocks ieee bzip2 model-algebra load go python

bench/build.sh
use_venv bench
for table in "$@"; do
    echo "Racing: $table" >&2
    case $table in
    kernels)
        for kernel in $("$out/race" --kernels | tr , ' '); do
            CRC32C_FFI_KERNEL=$kernel "$out/race" kernels
        done
        ;;
    load) "$out/load" build/libcrc32c_ffi.so "$out/wrapped-archive.so" ;;
    go) go run ./bench/goapi ;;
    python)
        use_venv test >&2
        install_package >&2
        python bench/python_api.py
        ;;
    *) "$out/race" "$table" ;;
    esac
done >"$out/results.tsv"
python bench/report.py "$out/results.tsv" "${targets[@]}"
