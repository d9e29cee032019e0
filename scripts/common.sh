# shellcheck shell=bash
# Sourced by the other scripts: where the project is, and what it is built with.
# The scripts that build keep to bash 3.2 and to the tools of POSIX, as macOS has them.

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

fail() {
    echo "crc32c-ffi: $*" >&2
    exit 1
}

need() {
    command -v "$1" >/dev/null || fail "$2 is needed, but '$1' is not on PATH"
}

# split ARRAY TEXT reads words as make's shell would, quotes and all, but expands nothing.
split() {
    local word
    eval "$1=()"
    # shellcheck disable=SC2034 # eval uses it
    while IFS= read -r word; do
        eval "$1+=(\"\$word\")"
    done < <(printf '%s\n' "$2" | xargs printf '%s\n')
}

# Go needs two caches. A packager may have no home, or one that cannot be written.
find_go() {
    PATH=${CRC32C_FFI_GO_DIR:+$CRC32C_FFI_GO_DIR:}$PATH
    need go "Go 1.24 or later"
    export GOWORK=off GO111MODULE=on
    if [[ $(go env GOFLAGS) == *mod=vendor* && ! -d $root/vendor ]]; then # which was meant for another project
        GOFLAGS="$(go env GOFLAGS) -mod=readonly"
        export GOFLAGS
    fi
    local cache path
    for cache in GOCACHE GOMODCACHE; do
        path=$(go env "$cache" 2>/dev/null) || true
        if [[ $path != /* ]] || ! mkdir -p "$path" 2>/dev/null || [[ $cache == GOCACHE && ! -w $path ]]; then
            export "$cache=${caches:-$root/build}/go/$cache" GOFLAGS="${GOFLAGS:-} -modcacherw"
        fi
    done
}

# Adds to cflags and ldflags what cmake/scripts.cmake has written: a step and an option on each line.
from_cmake() {
    local step option words word
    while read -r step option; do
        words=("$option")
        [[ $option != *SHELL:* ]] || split words "${option#*SHELL:}"
        for word in ${words[@]+"${words[@]}"}; do
            [[ -n $word ]] || continue
            case $step:$option in
            define:*) cflags+=("-D$word") ;;
            compile:*) cflags+=("$word") ;;
            link:LINKER:*) ldflags+=("-Wl,${word#LINKER:}") ;;
            link:*) ldflags+=("$word") ;;
            esac
        done
    done <"$1"
    cflags+=(-w -std=gnu11) # a parent project's warnings and its choice of C standard are for its own code
}

# Sets the arrays cc, cflags and ldflags from CC, CMake's flags, CFLAGS and LDFLAGS; and os, arch
# and shared from the row of targets.tsv that fits the compiler. cflags begins with default_flags,
# and the archive needs archive_flags behind it.
# shellcheck disable=SC2034 # the callers use them
find_toolchain() {
    local target hardening='' given=()
    cc=() cflags=() ldflags=()
    find_go
    split cc "${CC:-cc}"
    need "${cc[0]}" "a C compiler"
    [[ -z ${CRC32C_FFI_FLAGS:-} ]] || from_cmake "$CRC32C_FFI_FLAGS"
    split given "${CPPFLAGS:-} ${CFLAGS:-} -fno-lto"
    cflags+=("${given[@]}")
    split given "-fno-lto ${LDFLAGS:-}"
    ldflags+=("${given[@]}")
    target=$(
        awk -F'\t' 'BEGIN { print "#include <stdint.h>\n#if 0" } END { print "#endif" }
            !/^#/ { printf "#elif %s\n\"target %s %s %s\"\n", $4, $1, $2, $3 }' "$root/scripts/targets.tsv" |
            "${cc[@]}" "${cflags[@]}" -w -E -x c - | sed -n 's/^ *"target \(.*\)"/\1/p'
    )
    read -r os arch shared <<<"$target"

    # One object without these marks would take the protection from a whole program.
    case $os-$arch in
    linux-amd64 | android-amd64) hardening=-fcf-protection ;;
    linux-arm64 | android-arm64) hardening=-mbranch-protection=standard ;;
    esac
    "${cc[@]}" ${hardening:+"$hardening"} -Werror -E -x c /dev/null >/dev/null 2>&1 || hardening=
    default_flags=(-O2 ${hardening:+"$hardening"})
    cflags=("${default_flags[@]}" -Wall -Wextra "${cflags[@]}")

    # Firmware has no use for -fPIC.
    archive_flags=(-std=gnu11 -fno-lto -ffunction-sections -fdata-sections)
    [[ $os == other ]] || archive_flags+=(-fPIC)
}

# need_go_target WHAT is for what only some targets get.
need_go_target() {
    [[ $shared != none ]] || fail "$1 needs one of the systems in scripts/targets.tsv, and '${cc[*]}' compiles for another." \
        "Use ./build.sh static, or ./build.sh source."
}

version() {
    sed -n 's/^#define CRC32C_FFI_VERSION "\(.*\)"$/\1/p' "$root/include/crc32c.h"
}

# Sets out to the directory given, and scratch to one that goes when the script ends.
# shellcheck disable=SC2034 # the callers use them
prepare() {
    mkdir -p "$1"
    out=$(cd "$1" && pwd)
    caches=$out
    scratch=$(mktemp -d "${TMPDIR:-/tmp}/crc32c-ffi.XXXXXX")
    scratch=$(cd "$scratch" && pwd)
    trap 'rm -rf "$scratch"' EXIT
    cd "$root"
}

# Runs another of these scripts, which may have lost its execute bit.
script() { "$BASH" "$root/scripts/$1.sh" "${@:2}"; }

# Runs go for this machine, whatever the target is and Go is set to.
host_go() {
    local settings
    split settings "$(grep '^[A-Z]' "$root/scripts/host-go.env")"
    env "${settings[@]}" GOOS="$(go env GOHOSTOS)" GOARCH="$(go env GOHOSTARCH)" go "$1" -trimpath -buildvcs=false "${@:2}"
}

# Moves a file to out by renaming, so that a program that has the old one mapped keeps it whole.
deliver() {
    cp "$scratch/$1" "$out/$1.$$"
    mv -f "$out/$1.$$" "$out/$1"
}

# Puts build/venv on PATH, with the given lists of scripts/requirements-*.txt in it.
use_venv() {
    need python3 "Python 3.11 or later"
    [[ -x $root/build/venv/bin/pip ]] || python3 -m venv "$root/build/venv"
    export PATH=$root/build/venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
    unset PYTHONDONTWRITEBYTECODE # or each start of pip or pytest would compile it again
    local list lists=()
    for list in "$@"; do
        lists+=(-r "$root/scripts/requirements-$list.txt")
    done
    ((!$#)) || python -m pip install -q --no-compile "${lists[@]}"
}

install_package() {
    python -m pip install -q --force-reinstall "$root"
}
