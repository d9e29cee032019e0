#!/usr/bin/env bash

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/scripts/common.sh"

usage() {
    cat <<'USAGE'
usage: ./build.sh                     build the libraries and the command in build/
       ./build.sh shared|static|command   build only that
       ./build.sh source              write the library as one C file, in build/source/
       ./build.sh wheels [TAG...]     cross-build Python wheels, in dist/
       ./build.sh example [FILE]      run examples/parity.c on FILE, or on README.md
       ./build.sh test [SUITE...]     run the suites go, c, python and example, or some
       ./build.sh test all            and system too: other systems, packagers' builds, the docs
       ./build.sh test everyday       only those system tests that CI runs for each change
       ./build.sh lint [PART...]      run the linters and check the generated files
       ./build.sh bench [TABLE...]    race the peers; --publish also updates docs/
USAGE
}

build() { script "build-$1" "$root/build${2-}"; }

everything() {
    build shared
    build static
    build command
}

example() {
    (($# <= 1)) || fail "example takes one file"
    find_toolchain
    build shared
    "${cc[@]}" "${cflags[@]}" -I"$root/include" -o "$root/build/parity" "$root/examples/parity.c" \
        -L"$root/build" -lcrc32c_ffi -Xlinker -rpath -Xlinker "$root/build" "${ldflags[@]}"
    "$root/build/parity" "${1-$root/README.md}"
}

case ${1-} in
'') everything ;;
shared | static | command) build "$1" ;;
source) build source /source ;;
wheels) script build-wheels "${@:2}" ;;
example) example "${@:2}" ;;
test | lint) script "$@" ;;
bench)
    everything
    "$BASH" "$root/bench/run.sh" "${@:2}"
    ;;
-h | --help | help) usage ;;
*)
    usage >&2
    exit 2
    ;;
esac
