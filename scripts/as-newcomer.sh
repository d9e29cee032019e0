#!/usr/bin/env bash
# as-newcomer.sh COMMAND...
# Runs a command with only what the README lists: other tools are off PATH, and the
# peers' headers do not compile. Try it with ./build.sh test.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$root/build"
mkdir -p "$scratch/bin" "$scratch/hidden/isa-l" "$scratch/hidden/blkid"

system='awk basename bash cat chmod cksum cmp cp cut diff dirname env find getconf grep head ln ls mkdir mktemp mv
    printf rm sed sh sha256sum sort stat touch tr uname xargs'
listed='go gofmt ar as ld nm objcopy objdump ranlib readelf strip cmake ctest make'
for tool in $system $listed; do
    ln -s "$(type -P "$tool")" "$scratch/bin/"
done
ln -s "$(python3 -c 'import os, sys; print(os.path.realpath(sys.executable))')" "$scratch/bin/python3"
for header in isa-l/crc.h libdeflate.h zlib.h blkid/blkid.h; do
    echo '#error hidden' >"$scratch/hidden/$header"
done
for compiler in cc gcc; do
    printf '#!%s\nexec %q -I%q "$@"\n' "$BASH" "$(command -v cc)" "$scratch/hidden" >"$scratch/bin/$compiler"
    chmod +x "$scratch/bin/$compiler"
done
env -u CI -u PYENV_ROOT PATH="$scratch/bin" "$@"
