#!/bin/bash
# What configure makes of a user's flags and libraries.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

require "the program runs" cyclezeta --version
read -ra compiler <<<"${CC:?}"

refuses_flag() {
    capture "${compiler[@]}" "$1" -fsyntax-only -I"${top_srcdir:?}"/{src,include} "$top_srcdir/src/base/fail.h"
    exited_with 1 && grep "fast floating point" "$err"
}
for flag in -ffast-math -Ofast -ffinite-math-only; do
    ok "the source does not compile with $flag" refuses_flag "$flag"
done

if [[ -e $top_srcdir/config.status ]]; then
    skip "a second configuration" "the source directory is configured"
    finish && exit
fi
mkdir -p gsl/{include,lib}
require "configure takes fast flags and a prefix for GSL" \
    capture "$top_srcdir/configure" CC="$CC" CFLAGS='-Ofast -ffast-math' --with-gsl="$PWD/gsl"
ok "it turns fast floating point off" capture "${MAKE:?}" src/base/array.lo src/expansion/channels.lo
ok "for the link too" lacks '^CFLAGS.*(-Ofast|-ffast-math)' Makefile

# links_with_run_path TARGET: as make would link it, if all that it needs were there.
links_with_run_path() {
    capture "$MAKE" --dry-run --assume-old=libinternal.la V=1 "$1" &&
        grep -F -- "-o $1 " "$out" | grep -F -- "-Wl,-rpath,$PWD/gsl/lib"
}
ok "the program gets the run path" links_with_run_path cyclezeta
ok "and so does the library" links_with_run_path libcyclezeta.la

finish
