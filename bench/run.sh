#!/usr/bin/env bash
# run.sh [--publish] [TABLE...]
# Runs the races and prints their tables. The plot goes to build/bench/, or with
# --publish to docs/, where performance.md then gets its tables too. PROCESSOR
# overrides the processor's name, PASSES how often each race is run, and PEERS which are built.
#
# Other tenants can slow a core for seconds. So all is built first, and then each pass runs every race once.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"
cd "$root"

out=build/bench
targets=("$out/performance.png") passes=${PASSES:-3}
if [[ ${1-} == --publish ]]; then
    targets=(docs/performance.png docs/performance.md) passes=${PASSES:-15}
    shift
fi
(($#)) || set -- processor short bzip2 we t10dif kernels algebra copy blocks placement load targets portable instruction go python command modelled counted

has() {
    command -v "$1" >/dev/null || { echo "Skipping what needs the missing $1." >&2 && false; }
}

# Adds a command to those of a pass.
plan=()
each_pass() { plan+=("$(printf '%q ' "$@")"); }

under_wine() { WINEDEBUG=-all WINEPREFIX=$root/$out/wine wine "$@" | tr -d '\r'; }

plan_targets() {
    local compiler runner kernel
    kernel=$("$out/race" --kernels | cut -d, -f1)
    for compiler in gcc clang musl-gcc x86_64-w64-mingw32-gcc; do
        runner='env'
        [[ $compiler != *mingw* ]] || runner=under_wine
        if has "$compiler" && has "${runner#under_}"; then
            "$compiler" -O2 -static -pthread -DROUTINE="crc32c_ffi_${kernel}_update" -Ibuild/source \
                -o "$out/target-$compiler.exe" bench/{target,race,input}.c
            each_pass "$runner" "$out/target-$compiler.exe" "$compiler"
        fi
    done
}

# race_short PROGRAM KERNEL CRC. Each line's label gains the last two.
race_short() { CRC32C_FFI_KERNEL=$2 "$out/$1" "short-$3" | sed "s/^[^\t]*\t/short\t$2, $3, /"; }

# A narrower kernel meets peers that are held to its width.
plan_short() {
    local usable program kernel crc
    usable=$("$out/race" --kernels)
    for program in "race:${usable%%,*}" race256:fused256 race128:skylake; do
        kernel=${program#*:}
        [[ $program == race:* || ${usable#*,} == *$kernel* ]] || continue
        for crc in crc32c crc32 crc64; do
            each_pass race_short "${program%:*}" "$kernel" "$crc"
        done
    done
}

plan_portable() {
    find_zlib_ng
    local inputs=(-O2 -Ibuild/source bench/{portable,race,input}.c "${zlib_ng[@]}") simd
    cc -DCRC32C_FFI_NO_ASSEMBLY "${inputs[@]}" -o "$out/portable"
    each_pass "$out/portable" "$(uname -m)"
    if [[ $arch == amd64 ]] && has i686-linux-gnu-gcc; then
        i686-linux-gnu-gcc -static -DCRC32C_FFI_NO_ASSEMBLY "${inputs[@]}" -o "$out/portable-lags"
        each_pass "$out/portable-lags" i686
        find_libdeflate
        i686-linux-gnu-gcc -static "${inputs[@]}" "${libdeflate[@]}" -o "$out/portable-lanes"
        each_pass env LIBDEFLATE_DISABLE_CPU_FEATURES=zmm,avx512bw,avx512vl,vpclmulqdq "$out/portable-lanes" i686
    fi
    if has node; then
        use_venv wheels
        for simd in '-mno-simd128:WebAssembly' '-msimd128:WebAssembly SIMD'; do
            python -m ziglang cc -target wasm32-wasi "${simd%:*}" "${inputs[@]}" -o "$out/portable${simd%:*}"
            each_pass node --no-warnings --no-turbo-fast-api-calls c_tests/hosts/wasi.mjs "$out/portable${simd%:*}" "${simd#*:}"
        done
    fi
    each_pass go run -tags purego ./bench/goapi portable
}

# plan_google BUILD MACHINE COMPILER [RUNNER...]
plan_google() {
    local compiler inputs=(-O2 -shared -fPIC -Xlinker -Bsymbolic -D_errno=__errno_location build/source/crc32c_ffi.c)
    split compiler "$3"
    "${compiler[@]}" "${inputs[@]}" -o "$out/$2-with.so"
    "${compiler[@]}" "${inputs[@]}" -o "$out/$2-without.so" -DCRC32C_FFI_NO_ASSEMBLY
    "$2-linux-gnu-gcc" -O2 -o "$out/$2-instruction" bench/{instruction,race,input}.c -ldl
    each_pass "${@:4}" "$out/$2-instruction" "$1" "$(find_google "$2")" "$out/$2"-{with,without}.so
}

plan_instruction() {
    if [[ $arch == amd64 ]] && has clang; then
        local as_msvc='import pathlib, sys, tools; print(tools.as_msvc("x86_64", pathlib.Path(sys.argv[1])))'
        mkdir -p "$out/msvc"
        plan_google "Clang as MSVC" x86_64 "$(PYTHONPATH=tests/helpers python -c "$as_msvc" "$out/msvc")"
    fi
    if [[ $arch == amd64 ]] && has i686-linux-gnu-gcc; then
        plan_google i686 i686 i686-linux-gnu-gcc /usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib
    fi
}

# What is modelled, and not timed, prints its lines at once.
plan_table() {
    case $1 in
    processor) for table in crc32c many crc32 crc64; do plan_table "$table"; done ;;
    kernels)
        for kernel in $("$out/race" --kernels | tr , ' '); do
            each_pass env CRC32C_FFI_KERNEL="$kernel" "$out/race" kernels
        done
        ;;
    load) each_pass "$out/load" build/libcrc32c_ffi.so "$out/wrapped-archive.so" ;;
    short | targets | portable | instruction) "plan_$1" ;;
    placement)
        cc -O2 -DROUNDS=41 -Ibuild/source -o "$out/placement" bench/{placement,race,input}.c
        "$out/placement" # whose labels differ from run to run
        ;;
    go) each_pass go run ./bench/goapi ;;
    python)
        install_package >&2
        each_pass python bench/python_api.py
        each_pass python bench/python_ctypes.py
        ;;
    command) each_pass python bench/command.py build/crc32c-ffi ;;
    counted) python bench/counted.py build/source/crc32c_ffi.c ;;
    modelled) if has llvm-mca-19; then python bench/modelled.py llvm-mca-19 llvm-mc-19; fi ;;
    *) each_pass "$out/race" "$1" ;;
    esac
}

bench/build.sh
scripts/build-source.sh build/source
find_toolchain
# shellcheck source=bench/peers.sh
source bench/peers.sh 2>/dev/null # build.sh has said what is skipped
use_venv bench
{
    for name in "$@"; do
        plan_table "$name"
    done
    for ((pass = 1; pass <= passes; pass++)); do
        echo "Pass $pass of $passes" >&2
        for command in ${plan[@]+"${plan[@]}"}; do
            eval "$command"
        done
    done
} >"$out/results.tsv"

processor=$(awk -F'\t*: ' '$1 ~ /^(model name|cpu family|model|CPU part)$/ && !seen[$1]++ { print $1 == "model name" ? $2 : $1 " " $2 }' \
    /proc/cpuinfo | paste -sd, | sed 's/,/, /g')
PROCESSOR=${PROCESSOR:-$processor} python bench/report.py "$out/results.tsv" "${targets[@]}"
