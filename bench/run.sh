#!/usr/bin/env bash
# run.sh [--publish] [TABLE...]
# Runs the races and prints their tables. The plot goes to build/bench/, or with
# --publish to docs/, where performance.md then gets its tables too. PROCESSOR
# overrides the processor's name.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"
cd "$root"

out=build/bench
targets=("$out/performance.png")
if [[ ${1-} == --publish ]]; then
    targets=(docs/performance.png docs/performance.md)
    shift
fi
(($#)) || set -- processor short bzip2 we t10dif kernels algebra copy blocks placement load targets portable instruction go python command modelled counted

has() {
    command -v "$1" >/dev/null || { echo "Skipping what needs the missing $1." >&2 && false; }
}

race_targets() {
    scripts/build-source.sh build/source
    local compiler runner kernel
    kernel=$("$out/race" --kernels | cut -d, -f1)
    for compiler in gcc clang musl-gcc x86_64-w64-mingw32-gcc; do
        runner='env'
        [[ $compiler != *mingw* ]] || runner=wine
        if has "$compiler" && has "$runner"; then
            "$compiler" -O2 -static -pthread -DROUTINE="crc32c_ffi_${kernel}_update" -Ibuild/source \
                -o "$out/target.exe" bench/{target,race,input}.c
            WINEDEBUG=-all WINEPREFIX=$root/$out/wine "$runner" "$out/target.exe" "$compiler" | tr -d '\r'
        fi
    done
}

# Each line's label gains the kernel and the CRC. A narrower kernel meets peers that are held to its width.
race_short() {
    local usable program kernel crc
    usable=$("$out/race" --kernels)
    for program in "race:${usable%%,*}" race256:fused256 race128:skylake; do
        kernel=${program#*:}
        [[ $program == race:* || ${usable#*,} == *$kernel* ]] || continue
        for crc in crc32c crc32 crc64; do
            CRC32C_FFI_KERNEL=$kernel "$out/${program%:*}" "short-$crc" | sed "s/^[^\t]*\t/short\t$kernel, $crc, /"
        done
    done
}

race_portable() {
    scripts/build-source.sh build/source
    find_toolchain
    # shellcheck source=bench/peers.sh
    source bench/peers.sh
    find_zlib_ng
    local inputs=(-O2 -Ibuild/source -o "$out/portable" bench/{portable,race,input}.c "${zlib_ng[@]}") simd
    cc -DCRC32C_FFI_NO_ASSEMBLY "${inputs[@]}"
    "$out/portable" "$(uname -m)"
    if [[ $arch == amd64 ]] && has i686-linux-gnu-gcc; then
        i686-linux-gnu-gcc -static -DCRC32C_FFI_NO_ASSEMBLY "${inputs[@]}"
        "$out/portable" i686
        find_libdeflate
        i686-linux-gnu-gcc -static "${inputs[@]}" "${libdeflate[@]}"
        LIBDEFLATE_DISABLE_CPU_FEATURES=zmm,avx512bw,avx512vl,vpclmulqdq "$out/portable" "i686 with PCLMULQDQ"
    fi
    if has node; then
        use_venv wheels
        for simd in '-mno-simd128:WebAssembly' '-msimd128:WebAssembly SIMD'; do
            python -m ziglang cc -target wasm32-wasi "${simd%:*}" "${inputs[@]}"
            node --no-warnings --no-turbo-fast-api-calls c_tests/hosts/wasi.mjs "$out/portable" "${simd#*:}"
        done
    fi
    go run -tags purego ./bench/goapi portable
}

# race_google BUILD MACHINE COMPILER [RUNNER...]
race_google() {
    local compiler inputs=(-O2 -shared -fPIC -Xlinker -Bsymbolic -D_errno=__errno_location build/source/crc32c_ffi.c)
    split compiler "$3"
    "${compiler[@]}" "${inputs[@]}" -o "$out/with.so"
    "${compiler[@]}" "${inputs[@]}" -o "$out/without.so" -DCRC32C_FFI_NO_ASSEMBLY
    "$2-linux-gnu-gcc" -O2 -o "$out/instruction" bench/{instruction,race,input}.c -ldl
    "${@:4}" "$out/instruction" "$1" "$(find_google "$2")" "$out/with.so" "$out/without.so"
}

race_instruction() {
    scripts/build-source.sh build/source
    find_toolchain
    # shellcheck source=bench/peers.sh
    source bench/peers.sh
    if [[ $arch == amd64 ]] && has clang; then
        local as_msvc='import pathlib, sys, tools; print(tools.as_msvc("x86_64", pathlib.Path(sys.argv[1])))'
        mkdir -p "$out/msvc"
        race_google "Clang as MSVC" x86_64 "$(PYTHONPATH=tests/helpers python -c "$as_msvc" "$out/msvc")"
    fi
    if [[ $arch == amd64 ]] && has i686-linux-gnu-gcc; then
        race_google i686 i686 i686-linux-gnu-gcc /usr/i686-linux-gnu/lib/ld-linux.so.2 --library-path /usr/i686-linux-gnu/lib
    fi
}

race() {
    echo "Racing: $1" >&2
    case $1 in
    processor) for table in crc32c many crc32 crc64; do race "$table"; done ;;
    kernels)
        for kernel in $("$out/race" --kernels | tr , ' '); do
            CRC32C_FFI_KERNEL=$kernel "$out/race" kernels
        done
        ;;
    load) "$out/load" build/libcrc32c_ffi.so "$out/wrapped-archive.so" ;;
    short | targets | portable | instruction) "race_$1" ;;
    counted) scripts/build-source.sh build/source && python bench/counted.py build/source/crc32c_ffi.c ;;
    placement)
        scripts/build-source.sh build/source
        cc -O2 -Ibuild/source -o "$out/placement" bench/{placement,race,input}.c
        "$out/placement"
        ;;
    go) go run ./bench/goapi ;;
    python) install_package >&2 && python bench/python_api.py && python bench/python_ctypes.py ;;
    command) python bench/command.py build/crc32c-ffi ;;
    modelled) if has llvm-mca-19; then python bench/modelled.py llvm-mca-19 llvm-mc-19; fi ;;
    *) "$out/race" "$1" ;;
    esac
}

bench/build.sh
use_venv bench
for name in "$@"; do
    race "$name"
done >"$out/results.tsv"

processor=$(awk -F'\t*: ' '$1 ~ /^(model name|cpu family|model|CPU part)$/ && !seen[$1]++ { print $1 == "model name" ? $2 : $1 " " $2 }' \
    /proc/cpuinfo | paste -sd, | sed 's/,/, /g')
PROCESSOR=${PROCESSOR:-$processor} python bench/report.py "$out/results.tsv" "${targets[@]}"
