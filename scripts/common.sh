# shellcheck shell=bash
# Sourced by the other scripts: where the project is, and what it is built with.

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

fail() {
    echo "crc32c-ffi: $*" >&2
    exit 1
}

need() {
    command -v "$1" >/dev/null || fail "$2 is needed, but '$1' is not on PATH"
}

# Sets cc and cflags (arrays) from CC and CFLAGS, and arch to the compiler's GOARCH.
# shellcheck disable=SC2034 # the callers use them
find_toolchain() {
    need go "Go 1.24 or later"
    read -ra cc <<<"${CC:-cc}"
    read -ra cflags <<<"-O2 -Wall -Wextra ${CFLAGS:-} -fno-lto -fvisibility=default"
    need "${cc[0]}" "a C compiler"
    case $("${cc[@]}" -dumpmachine) in
    x86_64-*linux*) arch=amd64 ;;
    aarch64-*linux*) arch=arm64 ;;
    *linux*) arch=$(go env GOARCH) ;;
    *) fail "the C libraries build for Linux only" ;;
    esac
    export GOWORK=off
}

version() {
    sed -n 's/^#define CRC32C_FFI_VERSION "\(.*\)"$/\1/p' "$root/include/crc32c.h"
}

# Puts build/venv on PATH, with the given lists of scripts/requirements-*.txt in it.
use_venv() {
    need python3 "Python 3.11 or later"
    [[ -x $root/build/venv/bin/pip ]] || python3 -m venv "$root/build/venv"
    export PATH=$root/build/venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
    local list
    for list in "$@"; do
        python -m pip install -q -r "$root/scripts/requirements-$list.txt"
    done
}

install_package() {
    python -m pip install -q --force-reinstall "$root"
}
