#!/usr/bin/env bash
# Builds the C benchmarks against the libraries in build/ and the peers.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"
find_toolchain
# shellcheck source=bench/peers.sh
source "$root/bench/peers.sh"

out=$root/build/bench
mkdir -p "$out"

"${cc[@]}" "${cflags[@]}" -o "$out/load" "$root"/bench/{load,race}.c -ldl
"${cc[@]}" -shared -o "$out/wrapped-archive.so" -Wl,-u,crc32c "$root/build/libcrc32c_ffi.a"

# -fno-plt gives the peers the short call that crc32c.h asks for.
build_race() {
    "${cc[@]}" "${cflags[@]}" -fno-plt -I"$root/include" -o "$out/$1" "$root"/bench/{race,races,checksums,input}.c \
        -L"$root/build" -lcrc32c_ffi -Wl,-rpath,"$root/build" "${peers[@]}" "${@:2}"
}
build_race race
if [[ $arch == amd64 ]]; then
    build_race race256 -DPEER_BITS=256
    build_race race128 -DPEER_BITS=128
fi
