#!/usr/bin/env bash
# Builds libcrc32c_ffi.a in the given directory. Honours CC, CFLAGS and AR.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_toolchain

mkdir -p "$1"
out=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cd "$root"
CGO_ENABLED=0 GOOS='' GOARCH='' go run -buildvcs=false ./capi/static/lift "$arch" internal/kernel "$scratch"

cd "$scratch"
# No stack protector, because its canary is thread-local.
"${cc[@]}" -std=gnu11 -fPIC "${cflags[@]}" -fno-stack-protector -I"$root"/{include,capi,capi/static} \
    -c "$root"/capi/{bulk,crc32c,dispatch,model}.c "$root"/capi/static/*.c choices.c
for member in bulk crc32c model; do
    "${cc[@]}" -c "$member.s" -o routines
    "${cc[@]}" -r -nostdlib "$member.o" routines -o merged
    mv merged "$member.o"
done
"${AR:-ar}" rcsD libcrc32c_ffi.a ./*.o
mv -f libcrc32c_ffi.a "$out/"
