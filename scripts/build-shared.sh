#!/usr/bin/env bash
# Builds libcrc32c_ffi.so, with its versioned names, in the given directory.
# build.sh, CMake and the wheel all come here. Honours CC, CFLAGS, LDFLAGS, GOFLAGS.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_toolchain

mkdir -p "$1"
out=$(cd "$1" && pwd)
full=libcrc32c_ffi.so.$(version)
soname=${full%.*.*}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Go's cache does not see the public headers change, so their checksum goes into
# the flags. The version script is copied to a path that needs no quoting.
cd "$root"
headers=$(cat include/*.h | cksum | cut -d' ' -f1)
cp capi/exports.map "$scratch/"
linker="-Wl,-soname,$soname -Wl,--version-script=$scratch/exports.map -Wl,-z,now,-z,noexecstack ${LDFLAGS:-}"
CGO_ENABLED=1 GOOS=linux GOARCH=$arch CC="${cc[*]}" \
    CGO_CFLAGS="${cflags[*]} -Wno-unused-parameter -DCRC32C_FFI_HEADERS=$headers" \
    go build -buildmode=c-shared -trimpath -buildvcs=false -ldflags="-w -buildid= -extldflags '$linker'" \
    -o "$scratch/$full" ./capi

# By renaming, so that a program that has the old library mapped keeps it whole.
install -m 755 "$scratch/$full" "$out/$full.new"
mv -f "$out/$full.new" "$out/$full"
ln -sf "$full" "$out/$soname"
ln -sf "$soname" "$out/libcrc32c_ffi.so"
