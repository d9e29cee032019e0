#!/usr/bin/env bash
# Lints all code, and checks that the generated files are what the generator writes.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_toolchain
cd "$root"

golangci_version=v2.12.2
golangci=$root/build/tools/$golangci_version/golangci-lint
[[ -x $golangci ]] ||
    GOBIN=${golangci%/*} go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$golangci_version"
use_venv lint test bench

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

echo "Generated files"
mkdir -p "$scratch"/{capi,internal/kernel}
go run ./internal/kernel/gen -root "$scratch"
for file in $(cd "$scratch" && find . -type f) $(grep -rl '^// Code generated' capi internal); do
    cmp "$file" "$scratch/$file" || fail "$file is stale: run go generate ./internal/kernel"
done

echo "Go"
unformatted=$(files '*.go' | xargs -0 gofmt -l)
[[ -z $unformatted ]] || fail "gofmt would change: $unformatted"
go mod tidy -diff
go vet ./... ./c_tests/hosts/testdata/other
go vet -tags purego ./...
GOARCH=arm64 go vet ./crc ./internal/...
"$golangci" run
"$golangci" run --build-tags purego ./capi ./internal/kernel

echo "C"
files '*.c' '*.h' '*.cpp' ':!capi/layout.h' | xargs -0 clang-format --dry-run -Werror
CFLAGS=-Werror scripts/build-static.sh "$scratch"
CFLAGS=-Werror scripts/build-shared.sh "$scratch"
CFLAGS=-Werror GOFLAGS=-tags=purego scripts/build-shared.sh "$scratch"
for file in examples/*.c bench/*.c; do # CMake builds c_tests with the same flags
    "${cc[@]}" "${cflags[@]}" -Werror -Iinclude -DHAVE_ISAL -DHAVE_LIBDEFLATE -DHAVE_ZLIB -c "$file" -o "$scratch/o"
done
"${CXX:-c++}" -std=c++17 -Wall -Wextra -Werror -Iinclude -fsyntax-only examples/cpp/main.cpp

echo "Python"
ruff check
ruff format --check --exclude '*.md'
mypy --strict

echo "Shell"
files '*.sh' .ci/run | xargs -0 shellcheck --external-sources
