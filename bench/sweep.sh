#!/usr/bin/env bash
# Races one kernel with other generator parameters, leaving the checkout as it is.
#
#   bench/sweep.sh KERNEL TABLE JSON...
#   bench/sweep.sh fused512 brief '{"Groups":'{2,3,4}',"StridesFrom":800}'
#
# Each JSON overrides fields of tuning in internal/kernel/gen/tuning.go, and gets
# a line: the speed as a multiple of the first peer's, for each row of the table.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../scripts/common.sh"
find_toolchain
(($# >= 3)) || fail "usage: bench/sweep.sh KERNEL TABLE JSON..."
kernel=$1 table=$2
shift 2

copy=$root/build/sweep
rm -rf "$copy"
mkdir -p "$copy"
cp -r "$root"/{go.mod,go.sum,capi,crc,include,internal,scripts} "$copy"
cd "$copy"
for change in "$@"; do
    go run ./internal/kernel/gen -tune "{\"$arch\": {\"$kernel\": $change}}" || continue
    scripts/build-shared.sh build
    [[ -x $root/build/bench/race ]] || "$root/bench/build.sh"
    LD_LIBRARY_PATH=build CRC32C_FFI_KERNEL=$kernel "$root/build/bench/race" "$table" |
        awk -F'\t' -v change="$change" 'ours {printf "%.2f ", $6} {ours = $3 == "ours"} END {print change}'
done
