#!/usr/bin/env bash
# Prints the compiler's system, for CMake.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
find_toolchain
printf '%s' "$os"
