#!/usr/bin/env bash
# write-notices.sh DIRECTORY [PACKAGE...]
# The shared library and the command hold code of Go and of some modules, whose
# licences ask for their notices to go along. This copies those into one file.
# Without packages it is for the shared library, which holds no module, and leaves a fuller file alone.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
find_go

notice() { # name, directory
    local file
    for file in "$2/LICENSE" "$2/../LICENSE" /usr/share/doc/golang-*-src/copyright /usr/share/licenses/go*/LICENSE; do
        if [[ -f $file ]]; then
            printf '==== %s ====\n\n' "$1"
            cat "$file"
            echo
            return
        fi
        [[ $1 == Go ]] || break # which distributions lay out in their own ways
    done
    fail "cannot find the licence of $1 in $2"
}

notices=THIRD-PARTY-NOTICES.txt
notice Go "$(go env GOROOT)" >"$scratch/$notices"
if (($# == 1)); then
    cp "$scratch/$notices" "$out/$notices.$$"
    mv -n "$out/$notices.$$" "$out/$notices" || true
    rm -f "$out/$notices.$$"
    exit
fi
CGO_ENABLED=0 GOOS=linux GOARCH=amd64 go list -buildvcs=false -buildmode=default -ldflags= -deps \
    -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' "${@:2}" | sort -u |
    while read -r module directory; do
        notice "$module" "${directory:-$root/vendor/$module}"
    done >>"$scratch/$notices"
deliver "$notices"
