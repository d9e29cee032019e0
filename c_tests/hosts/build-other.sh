#!/usr/bin/env bash
# Builds libother.so, another Go library, in the given directory.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"
prepare "$1"
find_go
CGO_ENABLED=1 go build -trimpath -buildvcs=false -buildmode=c-shared -o "$out/libother.so" ./c_tests/hosts/testdata/other
