#!/usr/bin/env bash
# Builds the C benchmarks against the libraries in build/ and the peers that are there.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"
find_toolchain

out=$root/build/bench
crc_fast=$out/crc-fast
mkdir -p "$out"
peers=()

skip() { echo "Skipping the missing peer $1." >&2; }

system_peer() { # macro, header, library, Debian package
    if "${cc[@]}" -include "$2" -E -x c /dev/null >/dev/null 2>&1; then
        peers+=("-DHAVE_$1" "-l$3")
    else
        skip "$4"
    fi
}

build_crc_fast() {
    mkdir -p "$crc_fast"
    cat >"$crc_fast/Cargo.toml" <<TOML
[package]
name = "peer"
edition = "2021"
[lib]
path = "empty.rs"
[dependencies]
crc-fast = "=1.10.0"
[profile.release]
lto = true
codegen-units = 1
TOML
    touch "$crc_fast/empty.rs"
    (cd "$crc_fast" && cargo vendor -q >/dev/null && cargo build -q --release -p crc-fast)
}

system_peer ISAL isa-l/crc.h isal libisal-dev
system_peer LIBDEFLATE libdeflate.h deflate libdeflate-dev
system_peer ZLIB zlib.h z zlib1g-dev
if [[ -f $crc_fast/target/release/libcrc_fast.so ]] || { command -v cargo >/dev/null && build_crc_fast; }; then
    peers+=(-DHAVE_CRC_FAST -isystem "$crc_fast/vendor/crc-fast" -L"$crc_fast/target/release" -lcrc_fast
        "-Wl,-rpath,$crc_fast/target/release")
else
    skip "crc-fast (it needs cargo)"
fi

"${cc[@]}" "${cflags[@]}" -o "$out/load" "$root"/bench/{load,race}.c -ldl
"${cc[@]}" -shared -o "$out/wrapped-archive.so" -Wl,-u,crc32c "$root/build/libcrc32c_ffi.a"

# -fno-plt gives the peers the short call that crc32c.h asks for.
"${cc[@]}" "${cflags[@]}" -fno-plt -I"$root/include" -o "$out/race" "$root"/bench/{race,races,input}.c \
    -L"$root/build" -lcrc32c_ffi -Wl,-rpath,"$root/build" "${peers[@]}"
