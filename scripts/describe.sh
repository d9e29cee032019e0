#!/usr/bin/env bash
# Prints the compiler's system and architecture, as a CMake list.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
prepare "$1"
find_toolchain
printf '%s' "$os;$arch"
