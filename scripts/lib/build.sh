# shellcheck shell=bash
# Building out of tree. Source this from the top of the tree; BUILD_DIR chooses where to build.

# shellcheck source=scripts/lib/packages.sh
source scripts/lib/packages.sh

build_dir=${BUILD_DIR:-build}
# What root has built, an ordinary user cannot rebuild.
if [[ -z ${BUILD_DIR:-} && -e $build_dir && ! -O $build_dir ]]; then
    build_dir=build-$EUID
fi
jobs=2

# Usage: quietly LOG COMMAND...   Shows the command's output only if it fails.
quietly() {
    local log=$1
    shift
    "$@" >"$log" 2>&1 && return
    tail -n 30 "$log" >&2
    die "$1 failed; its whole output is in $(realpath "$log")"
}

# Usage: build [CONFIGURE-OPTION...]
build() {
    local top=$PWD
    if ! mkdir -p "$build_dir" 2>/dev/null || [[ ! -w $build_dir || (! -x configure && ! -w .) ]]; then
        die "cannot write in $top; copy it to a directory of your own, and run this there"
    fi
    echo "Building in $build_dir"
    [[ -x configure && -f Makefile.in ]] || quietly "$build_dir/autoreconf.out" autoreconf --install
    # By a relative path, since configure refuses one with a space in it.
    local configure
    configure=$(realpath --relative-to="$build_dir" configure)
    (
        cd "$build_dir" || exit
        # Always, so that a test tool installed since the last build is found.
        quietly configure.out "$configure" "$@"
        quietly make.out make -j"$jobs"
    )
}
