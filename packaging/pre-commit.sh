#!/bin/sh
# The entry of the hooks in .pre-commit-hooks.yaml. It runs the humigrate that is installed, or else
# one that it builds from this checkout on first use.
set -eu

if command -v humigrate > /dev/null; then
    exec humigrate "$@"
fi

checkout=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
home=$checkout/build-pre-commit
program=$home/humigrate

has() {
    command -v "$1" > /dev/null
}

# An upgrade of the system may have taken away a library that an earlier build needs.
is_built() {
    "$program" --version > /dev/null 2>&1
}

# Prints the Debian packages that the build lacks, each after a space.
missing_packages() {
    compiler=${CC:-cc}
    if ! has "${compiler%% *}"; then
        printf ' gcc libc6-dev'
    elif ! echo '#include <stdio.h>' | $compiler -E - > /dev/null 2>&1; then
        printf ' libc6-dev'
    fi
    has cmake || printf ' cmake'
    has ninja || has make || printf ' ninja-build'
    has flock || printf ' util-linux'
    has pkg-config || printf ' pkg-config'

    # Without pkg-config no library can be found, so all are named.
    for pair in libgit2:libgit2-dev libpcre2-8:libpcre2-dev jansson:libjansson-dev \
        yaml-0.1:libyaml-dev libxxhash:libxxhash-dev; do
        pkg-config --exists "${pair%:*}" 2> /dev/null || printf ' %s' "${pair#*:}"
    done
}

# Each attempt has a new folder, and the program takes its place only when it is whole. So nothing
# that an interrupted build has left is ever used.
build() {
    rm -rf "$home"/attempt.* 2> /dev/null || true
    attempt=$(mktemp -d "$home/attempt.XXXXXX") || return
    generator='Unix Makefiles'
    if has ninja; then
        generator=Ninja
    fi

    # A toolchain in the environment is meant for the contributor's own project.
    env -u CMAKE_TOOLCHAIN_FILE cmake -S "$checkout" -B "$attempt" -G "$generator" &&
        cmake --build "$attempt" --target humigrate --parallel "$(nproc)" &&
        mv -f "$attempt/humigrate" "$program" &&
        rm -rf "$attempt"
}

if ! is_built; then
    missing=$(missing_packages)
    if [ -n "$missing" ]; then
        echo "humigrate is not installed, and building it takes packages that are missing." >&2
        echo "On Debian: sudo apt install$missing" >&2
        exit 2
    fi

    # A second run waits here, and then finds the program. The lock ends with this process.
    mkdir -p "$home"
    exec 9> "$home/lock"
    flock 9
    if ! is_built; then
        echo "Building humigrate in $home. This happens once." >&2
        if ! build > "$home/log" 2>&1 < /dev/null 9>&-; then
            tail -n 20 "$home/log" >&2
            echo "humigrate could not be built. The whole log is $home/log" >&2
            exit 2
        fi
    fi
    exec 9>&-
fi
exec "$program" "$@"
