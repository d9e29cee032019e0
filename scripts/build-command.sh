#!/usr/bin/env bash
# Builds crc32c-ffi, one static binary, in the given directory, for the system that CC compiles for.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
find_toolchain
need_go_target "the command"

[[ $os != android ]] || os=linux # for which Go needs no C library
name=crc32c-ffi
[[ $os != windows ]] || name+=.exe
linking=-w
[[ ! -f cmd/crc32c-ffi/start_${os}_$arch.s ]] || linking+=' -E crc32c_ffi_start'
# The command has no cgo, without which Go can make it position-independent only for some machines.
mode=()
if [[ $(go env GOFLAGS) == *buildmode=pie* ]]; then
    case $os-$arch in
    linux-386 | linux-arm | linux-riscv64 | linux-s390x) mode=(-buildmode=default) ;;
    linux-*) linking+=' -bindnow' ;;
    esac
fi
CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -buildvcs=false ${mode[@]+"${mode[@]}"} -ldflags="$linking" \
    -o "$scratch/$name" ./cmd/crc32c-ffi
deliver "$name"
script write-notices "$out" ./cmd/... ./crc
