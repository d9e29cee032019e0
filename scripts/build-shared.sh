#!/usr/bin/env bash
# Builds the shared library, with its other names, in the given directory. build.sh,
# CMake and the wheel all come here. Honours CC, CPPFLAGS, CFLAGS, LDFLAGS and GOFLAGS.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
find_toolchain

version=$(version)
major=${version%%.*}
defines=(-I"$root/include")
case $os in
linux)
    full=libcrc32c_ffi.so.$version soname=libcrc32c_ffi.so.$major plain=libcrc32c_ffi.so
    # shellcheck disable=SC2054 # the commas are the linker's
    linking=(-Wl,-soname,"$soname" -Xlinker --version-script="$root/capi/exports.map" -Wl,-z,now,-z,noexecstack,-Bsymbolic)
    cflags+=(-fPIC)
    defines+=(-fno-semantic-interposition)
    ;;
darwin)
    full=libcrc32c_ffi.$version.dylib soname=libcrc32c_ffi.$major.dylib plain=libcrc32c_ffi.dylib
    linking=(-install_name "@rpath/$soname" -compatibility_version "$major" -current_version "$version")
    ;;
windows)
    full=crc32c_ffi.dll
    linking=(-static -Xlinker --out-implib -Xlinker "$scratch/libcrc32c_ffi.dll.a")
    defines+=('-DCRC32C_FFI_API=__declspec(dllexport)')
    ;;
esac

# The C functions, the kernels and the tables, which need nothing of Go.
tags=$(go list -f '{{join context.BuildTags ","}}' ./internal/gf2)
[[ $shared == c ]] || defines+=(-DCRC32C_FFI_WITH_GO)
if [[ $kernels == assembly && ($shared == c || ,$tags, != *,purego,*) ]]; then
    host_go run ./capi/lift file "$scratch" "$arch"
    "${cc[@]}" "${defines[@]}" "${cflags[@]}" -std=gnu11 -c "$scratch/crc32c_ffi.c" -o "$scratch/lifted.o"
    linking+=("$scratch/lifted.o")
    tags+=,lifted
fi

if [[ $shared == c ]]; then
    "${cc[@]}" -shared "${cflags[@]}" -o "$scratch/$full" "${linking[@]}" "${ldflags[@]}"
else
    # Go cannot pass on every quote or blank, so it finds both tools by name.
    host_go build -o "$scratch/crc32c-ffi-link" ./capi/link
    tolerated=(-Wno-unused-parameter -Wno-sign-compare) # in Go's own C, which it compiles with -Werror
    printf '#!%s\nexec %s"$@"\n' "$BASH" "$(printf '%q ' "${cc[@]}" "${cflags[@]}" "${tolerated[@]}")" >"$scratch/crc32c-ffi-cc"
    chmod +x "$scratch/crc32c-ffi-cc"
    # Go's cache sees neither that script nor the headers, so their checksum goes into the flags.
    inputs=$(cat "$scratch/crc32c-ffi-cc" include/* capi/core/* capi/generated/* | cksum | cut -d' ' -f1)
    CRC32C_FFI_LINK=$(printf '%s\n' "${cc[@]}" "${cflags[@]}" '' "${linking[@]}" "${ldflags[@]}") \
        PATH=$scratch:$PATH CC=crc32c-ffi-cc CGO_CFLAGS=-DCRC32C_FFI_INPUTS=$inputs CGO_LDFLAGS=-O2 \
        CGO_ENABLED=1 GOOS=$os GOARCH=$arch go build -buildmode=c-shared -trimpath -buildvcs=false -tags "$tags,asleep" \
        -ldflags='-w -buildid= -extld=crc32c-ffi-link' -o "$scratch/$full" ./capi
    scripts/write-notices.sh "$out"
fi

chmod 755 "$scratch/$full"
deliver "$full"
if [[ $os == windows ]]; then
    deliver libcrc32c_ffi.dll.a
else
    ln -sf "$full" "$out/$soname"
    ln -sf "$soname" "$out/$plain"
fi
