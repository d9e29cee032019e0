#!/usr/bin/env bash
# Writes the library as one C file, with the public headers, in the given directory.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
caches=$root/build
find_go

host_go run ./capi/lift file "$scratch" amd64 arm64
deliver crc32c_ffi.c
cp include/*.h "$out/"
