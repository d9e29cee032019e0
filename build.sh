#!/usr/bin/env bash

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/scripts/common.sh"

usage() {
    cat <<'USAGE'
usage: ./build.sh                     build the libraries in build/
       ./build.sh example [FILE]      run examples/parity.c on FILE, or on README.md
       ./build.sh test [SUITE...]     run the suites go, c, python and system, or some
       ./build.sh lint                run the linters and check the generated files
       ./build.sh bench [TABLE...]    race the peers; --publish also updates docs/
USAGE
}

libraries() {
    find_toolchain
    "$root/scripts/build-shared.sh" "$root/build"
    if [[ $arch == amd64 || $arch == arm64 ]]; then
        "$root/scripts/build-static.sh" "$root/build"
    fi
}

example() {
    (($# <= 1)) || fail "example takes one file"
    find_toolchain
    "$root/scripts/build-shared.sh" "$root/build"
    # shellcheck disable=SC2016 # $ORIGIN is for the loader
    "${cc[@]}" "${cflags[@]}" -I"$root/include" -o "$root/build/parity" "$root/examples/parity.c" \
        -L"$root/build" -lcrc32c_ffi -Wl,-rpath,'$ORIGIN'
    "$root/build/parity" "${1-$root/README.md}"
}

case ${1-} in
'') libraries ;;
example) example "${@:2}" ;;
test | lint) "$root/scripts/$1.sh" "${@:2}" ;;
bench)
    libraries
    "$root/bench/run.sh" "${@:2}"
    ;;
-h | --help | help) usage ;;
*)
    usage >&2
    exit 2
    ;;
esac
