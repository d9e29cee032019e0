#!/usr/bin/env bash
# Builds libcrc32c_ffi.a in the given directory. Honours CC, CPPFLAGS, CFLAGS and AR.
# CMake compiles the same sources by itself: see cmake/archive.cmake.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
find_toolchain

# Where the architecture is not known, the C file tells for itself whether it has assembly.
arches=("$arch")
[[ $arch != other ]] || arches=(amd64 arm64)
host_go run ./capi/lift members "$scratch" "${arches[@]}"
cd "$scratch"

for member in *.c; do # one at a time: zig would make a single object of several
    "${cc[@]}" "${cflags[@]}" "${archive_flags[@]}" "-fdebug-prefix-map=$scratch=." -I"$root/include" -c "$member"
done

# Most compilers know the archiver for their target. zig and Emscripten have their own.
case ${cc[*]} in
*zig*\ cc*) archiver=$(printf '%q ' "${cc[@]}" | sed 's/ cc .*/ ar/') ;;
*emcc*) archiver=$(printf %q "${cc[0]%emcc*}emar") ;;
*) archiver=$(printf %q "$("${cc[@]}" -print-prog-name=ar 2>/dev/null || echo ar)") ;;
esac
split ar "${AR:-$archiver}"
# shellcheck disable=SC2154 # split sets it
ZERO_AR_DATE=1 "${ar[@]}" rcs libcrc32c_ffi.a ./*.o
deliver libcrc32c_ffi.a
