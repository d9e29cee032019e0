#!/usr/bin/env bash
# lint.sh [PART...]
# Lints all code, and checks that the generated files are what the generator writes.
# The last lines list the parts.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_go
cd "$root"

export GOFLAGS="${GOFLAGS:-} -trimpath" # as in the builds and tests, whose cache it then shares

# Prints the path of a Go tool, which it gets once. Building one takes minutes, so it prefers conda-forge's.
go_tool() { # package, version
    local name=${1##*/}
    local folder=$root/build/tools/$name-$2
    if [[ -x $folder/bin/$name ]]; then
        :
    elif command -v micromamba >/dev/null; then
        micromamba create -y -q -p "$folder" -c conda-forge "$name=${2#v}" >&2 || return
    else
        GOBIN=$folder/bin go install "$1@$2" || return
    fi
    echo "$folder/bin/$name"
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

lint_generated() {
    local file
    go run ./internal/kernel/gen -output "$scratch"
    mkdir "$scratch/internal/kernel/tables"
    go run ./internal/kernel/tables/search "$scratch/internal/kernel/tables/knownlags.go"
    for file in $(cd "$scratch" && find . -type f) $(grep -rlI '^[/#]* Code generated' capi cmd internal python); do
        cmp "$file" "$scratch/$file" || fail "$file is stale: run go generate ./internal/kernel/tables ./internal/kernel"
    done
}

lint_targets() {
    local target
    for target in linux/arm64 linux/386 windows/amd64 darwin/arm64; do
        GOOS=${target%/*} GOARCH=${target#*/} go vet ./crc ./cmd/... ./internal/...
    done
}

lint_go() {
    local unformatted checker golangci
    unformatted=$(files '*.go' | xargs -0 gofmt -l)
    [[ -z $unformatted ]] || fail "gofmt would change: $unformatted"
    go mod tidy -diff
    go vet ./... ./c_tests/hosts/testdata/other ./tests/testdata/*/
    for checker in race asan msan; do
        go vet -tags $checker ./internal/kernel
    done
    go vet -tags purego ./...
    go vet -tags lifted ./capi
    golangci=$(go_tool github.com/golangci/golangci-lint/v2/cmd/golangci-lint v2.12.2)
    "$golangci" run
    "$golangci" run --build-tags purego ./capi ./internal/kernel
}

lint_c() {
    local file python_headers
    find_toolchain
    use_venv lint
    files '*.c' '*.h' '*.inc' '*.cpp' ':!capi/generated' ':!internal/kernel/c' | xargs -0 clang-format --dry-run -Werror
    CFLAGS=-Werror scripts/build-static.sh "$scratch"
    CFLAGS=-Werror scripts/build-shared.sh "$scratch"
    CFLAGS=-Werror GOFLAGS=-tags=purego scripts/build-shared.sh "$scratch"
    CGO_CFLAGS='-O2 -Wall -Wextra -Wno-unused-parameter -Werror' go build -buildmode=c-shared -o "$scratch/by-hand.so" ./capi
    scripts/build-source.sh "$scratch"
    python_headers=$(python -c 'import sysconfig; print(sysconfig.get_path("include"))')
    # The system's ISA-L is enough to compile against, though it may lack one function.
    for file in examples/*.c bench/*.c python/*.c; do # CMake builds c_tests with the same flags
        "${cc[@]}" "${cflags[@]}" -Werror -I"$scratch" -isystem "$python_headers" \
            -isystem /usr/include/isa-l -DHAVE_ISAL -DHAVE_ABSEIL -DSYSTEM_ISAL='""' -DHAVE_LIBDEFLATE -DHAVE_ZLIB -DCRC32C_FFI_NO_ASSEMBLY -DKERNEL='""' -DSIZES=1 -Dcrc64_rocksoft_refl=crc64_ecma_refl \
            -c "$file" -o "$scratch/o"
    done
    "${CXX:-c++}" -std=c++17 -Wall -Wextra -Werror -Iinclude -fsyntax-only examples/cpp/main.cpp
}

lint_python() {
    use_venv lint types
    ruff check
    ruff format --check --exclude '*.md'
    mypy --strict
}

lint_shell() {
    local actionlint
    use_venv lint
    actionlint=$(go_tool github.com/rhysd/actionlint/cmd/actionlint v1.7.7)
    "$actionlint" .github/workflows/*.yml
    files '*.sh' .ci/run | xargs -0 shellcheck --external-sources
    # What bash 3.2 lacks: associative arrays, namerefs, case changes, mapfile, negative indices and newer redirections.
    if grep -nE '(declare|local) +-[a-zA-Z]*[Ang]|\$\{[a-z_]+(,|\^|@[A-Za-z])|mapfile|readarray|\[-[0-9]+\]|&>>|\|&|;;&|\[\[ -v ' \
        build.sh scripts/{build-*,common,describe,test,test-source,write-notices}.sh; then
        fail "that needs a bash newer than 3.2"
    fi
}

parts=(generated targets go c python shell)
(($#)) || set -- "${parts[@]}"
for part in "$@"; do
    declare -F "lint_$part" >/dev/null || fail "there is no part '$part'. These are: ${parts[*]}"
    echo "==== $part"
    "lint_$part"
done
