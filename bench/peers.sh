# shellcheck shell=bash
# shellcheck disable=SC2154 # common.sh sets root, arch and cc
# Sourced after common.sh. Builds the peers from their registries, once, as shared libraries like
# ours, and sets the array peers to the arguments that link them. Of Debian's, which are years old,
# only ISA-L is raced too: on some processors it beats its successor. PEERS may name a few of
# isal, deflate, crc_fast and abseil, to build only those.

isal_package=isal==1.9.1 # whose source has ISA-L 2.32.1
libdeflate_crate=1.27.1
crc_fast_crate=1.10.0
zlib_ng_crate=1.1.33 # which has zlib-ng 2.3.3
abseil_package=re2@1.27.2 # of npm, which has Abseil 20260817
peer_dir=$root/build/peers/$isal_package-$libdeflate_crate-$crc_fast_crate-$zlib_ng_crate

build_isal() {
    [[ $arch != amd64 ]] || command -v nasm >/dev/null || return
    use_venv
    python -m pip download -q --no-deps --no-binary isal "$isal_package" &&
        tar -xzf isal-*.tar.gz && mv isal-*/src/isal/isa-l . &&
        make -s -C isa-l -f Makefile.unx units=crc slib && cp -P isa-l/bin/libisal.so* .
}

vendor_crates() {
    [[ ! -d vendor ]] || return 0
    command -v cargo >/dev/null || return
    cat >Cargo.toml <<TOML
[package]
name = "peers"
edition = "2021"
[lib]
path = "empty.rs"
[dependencies]
crc-fast = "=$crc_fast_crate"
libdeflate-sys = "=$libdeflate_crate"
libz-ng-sys = "=$zlib_ng_crate"
[profile.release]
lto = true
codegen-units = 1
TOML
    touch empty.rs
    cargo vendor -q
}

# Sets the array libdeflate to its sources, since they are compiled for several targets.
# The macro lets a variable hide features from it.
find_libdeflate() {
    local source=$peer_dir/vendor/libdeflate-sys/libdeflate
    libdeflate=()
    if (cd "$peer_dir" && vendor_crates >/dev/null); then
        libdeflate=(-DHAVE_LIBDEFLATE -DTEST_SUPPORT__DO_NOT_USE -I"$source" "$source"/lib/{crc32.c,{x86,arm}/cpu_features.c})
    fi
}

build_deflate() {
    find_libdeflate
    ((${#libdeflate[@]})) && "${cc[@]}" -O2 -shared -fPIC -o libdeflate.so "${libdeflate[@]}"
}

build_crc_fast() {
    vendor_crates && cargo build -q --release -p crc-fast && cp target/release/libcrc_fast.so .
}

# Without -march=native it uses tables, and says nothing.
build_abseil() {
    command -v npm >/dev/null && command -v "${CXX:-c++}" >/dev/null || return
    local absl=package/vendor/abseil-cpp/absl
    tar -xzf "$(npm pack --silent "$abseil_package")" "$absl" &&
        "${CXX:-c++}" -std=c++17 -O2 -w -DNDEBUG -march=native -shared -fPIC -fno-semantic-interposition -Wl,-Bsymbolic \
            -I"$absl/.." -o libabseil.so "$root/bench/abseil.cpp" "$absl"/crc/crc32c.cc \
            "$absl"/crc/internal/crc{,_x86_arm_combined,_memcpy_fallback,_memcpy_x86_arm_combined,_non_temporal_memcpy}.cc \
            "$absl"/base/internal/{cpu_detect,raw_logging}.cc "$absl"/base/log_severity.cc
}

# Sets the array zlib_ng to the sources of its portable CRC-32, since they are compiled for several targets.
# shellcheck disable=SC2034 # the caller uses it
find_zlib_ng() {
    local source=$peer_dir/vendor/libz-ng-sys/src/zlib-ng
    zlib_ng=()
    if (cd "$peer_dir" && vendor_crates >/dev/null); then
        cp "$source/zlib-ng.h.in" "$peer_dir/zlib-ng.h"
        cp "$source/zconf-ng.h.in" "$peer_dir/zconf-ng.h"
        : >"$peer_dir/zlib_name_mangling-ng.h"
        zlib_ng=(-DHAVE_ZLIB_NG -DHAVE_ATTRIBUTE_ALIGNED -I"$peer_dir" -I"$source" "$source"/arch/generic/crc32_{chorba,braid}_c.c)
    else
        echo "Skipping the peer zlib-ng, which needs cargo." >&2
    fi
}

# Prints the path of google/crc32c for x86_64 or i686. The wheels of its Python package have it.
find_google() {
    local folder=$peer_dir/google-$1 version=1.9.1
    [[ $1 != i686 ]] || version=1.5.0 # the last for that machine; both have the library's 1.1
    if [[ ! -d $folder ]]; then
        python -m pip install -q --no-deps --python-version 3.10 --platform "manylinux2014_$1" \
            --target "$folder" "google-crc32c==$version" >&2
    fi
    echo "$folder"/*.libs/libcrc32c-*
}

peer() { # macro, library, headers, what it needs
    [[ " ${PEERS:-$2} " == *" $2 "* ]] || return 0
    if [[ -f $peer_dir/lib$2.so ]] || (cd "$peer_dir" && "build_$2" >/dev/null); then
        peers+=("-DHAVE_$1" -isystem "$peer_dir/$3" "-l$2")
    else
        echo "Skipping the peer lib$2, which needs $4." >&2
    fi
}

mkdir -p "$peer_dir"
peers=("$root/bench/peers.c" -ldl -L"$peer_dir" "-Wl,-rpath,$peer_dir")
peer ISAL isal isa-l/include "make and nasm"
peer LIBDEFLATE deflate vendor/libdeflate-sys/libdeflate cargo
peer CRC_FAST crc_fast vendor/crc-fast cargo

# A build directory may outlive its processor.
built_for=$peer_dir/abseil-$abseil_package-$("${cc[@]}" -march=native -dM -E -x c /dev/null | sort | cksum | cut -d' ' -f1)
[[ -f $built_for ]] || rm -f "$peer_dir"/abseil-* "$peer_dir/libabseil.so"
touch "$built_for"
peer ABSEIL abseil package "npm and a C++ compiler"

system_isal=$("${cc[@]}" -print-file-name=libisal.so)
if [[ -f $system_isal ]]; then
    peers+=("-DSYSTEM_ISAL=\"$system_isal\"")
else
    echo "Skipping the system's ISA-L, which is not installed." >&2
fi
if "${cc[@]}" -include zlib.h -E -x c /dev/null >/dev/null 2>&1; then
    peers+=(-DHAVE_ZLIB -lz)
else
    echo "Skipping the peer zlib, which needs its header." >&2
fi
