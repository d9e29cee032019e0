#!/usr/bin/env bash
# Builds the shared library, with its other names, in the given directory. build.sh,
# CMake and the wheel all come here. Honours CC, CPPFLAGS, CFLAGS, LDFLAGS and GOFLAGS.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
find_toolchain
need_go_target "the shared library"

# Takes from an array the flags that are meant for programs.
for_a_library() {
    local elements="$1[@]" word kept=()
    for word in "${!elements}"; do
        case $word in
        -static | -static-pie | -pie | -no-pie) ;;
        *) kept+=("$word") ;;
        esac
    done
    eval "$1=(\"\${kept[@]}\")"
}
for_a_library cflags
for_a_library ldflags
cflags+=(-fvisibility=default) # whatever the user hides elsewhere

version=$(version)
major=${version%%.*}
defines=(-I"$root/include" "-fdebug-prefix-map=$scratch=.")
case $os in
linux | android)
    full=libcrc32c_ffi.so.$version soname=libcrc32c_ffi.so.$major plain=libcrc32c_ffi.so
    [[ $os == linux ]] || full=$plain soname=$plain # an APK holds no other kind of name
    # shellcheck disable=SC2054 # the commas are the linker's
    linking=(-Wl,-soname,"$soname" -Xlinker --version-script="$root/capi/lifted/exports.map" -Wl,-z,now,-z,noexecstack,-Bsymbolic)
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
    # Or the DLL would depend on when, and in which folder, it was linked.
    linking+=(-Xlinker --no-insert-timestamp -Xlinker --disable-auto-image-base)
    defines+=('-DCRC32C_FFI_API=__declspec(dllexport)')
    ;;
esac

# The C functions, the kernels and the tables, which need nothing of Go.
tags=$(go list -buildmode=default -ldflags= -f '{{join context.BuildTags ","}}' ./internal/gf2)
[[ ,$tags, != *,purego,* ]] || defines+=(-DCRC32C_FFI_NO_ASSEMBLY)
host_go run ./capi/lift file "$scratch" "$arch"
"${cc[@]}" "${defines[@]}" "${cflags[@]}" -std=gnu11 -c "$scratch/crc32c_ffi.c" -o "$scratch/lifted.o"
linking+=("$scratch/lifted.o")

if [[ $shared == c ]]; then
    "${cc[@]}" -shared "${cflags[@]}" -o "$scratch/$full" "${linking[@]}" "${ldflags[@]}"
else
    # Go cannot pass on every quote or blank, so it finds both tools by name.
    host_go build -o "$scratch/crc32c-ffi-link" ./capi/link
    tolerated=(-Wno-unused-parameter -Wno-sign-compare) # in Go's own C, which it compiles with -Werror
    printf '#!%s\nexec %s"$@"\n' "$BASH" "$(printf '%q ' "${cc[@]}" "${cflags[@]}" "${tolerated[@]}")" >"$scratch/crc32c-ffi-cc"
    chmod +x "$scratch/crc32c-ffi-cc"
    # Go's cache cannot see into that script, so its checksum goes into the flags.
    inputs=$(cksum <"$scratch/crc32c-ffi-cc" | cut -d' ' -f1)
    CRC32C_FFI_LINK=$(printf '%s\n' "${cc[@]}" "${cflags[@]}" '' "${linking[@]}" "${ldflags[@]}") \
        PATH=$scratch:$PATH CC=crc32c-ffi-cc CGO_CFLAGS=-DCRC32C_FFI_INPUTS=$inputs CGO_LDFLAGS=-O2 \
        CGO_ENABLED=1 GOOS=$os GOARCH=$arch go build -buildmode=c-shared -trimpath -buildvcs=false -tags "$tags,lifted" \
        -ldflags='-w -buildid= -extld=crc32c-ffi-link' -o "$scratch/$full" ./capi
    script write-notices "$out"
fi

chmod 755 "$scratch/$full"
deliver "$full"
if [[ $os == windows ]]; then
    deliver libcrc32c_ffi.dll.a
elif [[ $os == android ]]; then
    ln -sf "$full" "$out/$full.$major" # which programs linked with 1.3.0 ask for
else
    ln -sf "$full" "$out/$soname"
    ln -sf "$soname" "$out/$plain"
fi
