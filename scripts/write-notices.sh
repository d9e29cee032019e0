#!/usr/bin/env bash
# write-notices.sh DIRECTORY
# The shared library and the command hold code of Go and of some modules, whose
# licences ask for their notices to go along. This copies those into one file.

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

{
    notice Go "$(go env GOROOT)"
    CGO_ENABLED=0 GOOS=linux GOARCH=amd64 go list -buildvcs=false -deps \
        -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/... ./crc | sort -u |
        while read -r module directory; do
            notice "$module" "${directory:-$root/vendor/$module}"
        done
} >"$scratch/THIRD-PARTY-NOTICES.txt"
deliver THIRD-PARTY-NOTICES.txt
