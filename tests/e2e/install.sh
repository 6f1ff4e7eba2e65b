#!/bin/bash
# What make install leaves in a fresh directory: program, library, man page and completion.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

root=$scratch/root
require "the program to install runs" cyclezeta --version
require "make install" "${MAKE:?}" -C "$(dirname "$CYCLEZETA")" install DESTDIR="$root"

# installed PATTERN: the path that ends so, whatever directories configure was given.
installed() {
    find "$root" -path "*/$1"
}
CYCLEZETA=$(installed bin/cyclezeta)
library=$(installed libcyclezeta.so)
man_page=$(installed man1/cyclezeta.1)

require "the program has its built-in maps" cyclezeta run --map lanford --lambda-max 1e4

# compile SOURCE [FLAGS]: against the installed library alone.
compile() {
    local command flags more=()
    read -ra command <<<"${CC:?} -std=c11 $SANITIZED"
    [[ $1 != *.cpp ]] || read -ra command <<<"$CXX -std=c++14 $SANITIZED"
    read -ra flags < <(PKG_CONFIG_PATH=$(installed pkgconfig) PKG_CONFIG_SYSROOT_DIR=$root \
        "${PKG_CONFIG:?}" --cflags --libs cyclezeta)
    [[ -z ${2:-} ]] || read -ra more <<<"$2"
    "${command[@]}" -Wall -Werror "$1" "${flags[@]}" "${more[@]}" -Wl,-rpath,"${library%/*}" -o program
}

example_agrees() {
    local quantity
    capture "$@" ./program && cp "$out" example.txt &&
        cyclezeta operator --alpha 0.7 --json || return
    for quantity in diffusion lyapunov; do
        near "$(awk "/^$quantity / { print \$2 }" example.txt)" "$(json "$quantity.value")" 1e-5 || return
    done
}
ok "the example builds through pkg-config" compile "${top_srcdir:?}/examples/diffusion.c"
ok "and agrees with the transfer operator" example_agrees
read -ra launcher <<<"$MPIRUN"
ok_with MPIRUN "on two ranks too" example_agrees "${launcher[@]}" -n 2

# builds_and_agrees SOURCE
builds_and_agrees() {
    compile "$1" && example_agrees env
}
ok "the example of the first release does too, unchanged" \
    builds_and_agrees "$top_srcdir/tests/data/format-1/diffusion.c"
CXX=${CXX:-$(command -v c++)}
ok_with CXX "so does a C++ program" builds_and_agrees "$top_srcdir/tests/callers/from_cpp.cpp"

halves_agree() {
    local alpha ranks=2
    compile "$top_srcdir/tests/callers/split.c" "${MPI_FLAGS:-}" &&
        capture "${launcher[@]}" -n 3 ./program && cp "$out" halves.txt || return
    for alpha in 0.7 0.3; do
        cyclezeta run --alpha $alpha --lambda-max 1e6 --json &&
            grep -x "$alpha $((ranks--)) $(json diffusion.value)" halves.txt || return
    done
}
ok_with MPIRUN "two communicators run two maps at once" halves_agree

# The loader gives a program the library with the number that it was linked against. So each number
# must stand for one set of structs, which tests/data/interface-NUMBER.txt records.
number=$(basename "$(installed 'libcyclezeta.so.*.*.*')" | cut -d . -f 3)
keeps_its_declarations() {
    local recorded=$top_srcdir/tests/data/interface-$number.txt
    "$top_srcdir/scripts/interface" "$(installed include/cyclezeta)" >interface.txt &&
        [[ -s $recorded ]] || return
    echo "these have changed; see 'Versions' in docs/library.md"
    lacks -vxFf interface.txt "$recorded"
}
ok "no declaration has changed under the library's number" keeps_its_declarations
keeps_functions() {
    grep -hv '^typedef\|^enum' "$top_srcdir"/tests/data/interface-*.txt >functions.txt &&
        lacks -vxFf interface.txt functions.txt
}
ok "every function of every release is still declared as it was" keeps_functions
ok "nothing is installed over the first release's library" holds_none "${library%/*}" 'libcyclezeta.so.0*'

nm -D --defined-only "$library" | awk '{ print $3 }' | sort >exported.txt
grep -hv ^typedef "$(installed include/cyclezeta)"/*.h | grep -oE '\bcz_[a-z0-9_]+\(' | tr -d '(' | sort -u >declared.txt
exports_are_declared() {
    [[ -s exported.txt ]] && diff declared.txt exported.txt
}
ok "the exports are the functions of the public headers" exports_are_declared

headers_stand_alone() {
    local header
    for header in "$(installed include/cyclezeta)"/*.h; do
        printf '#include <cyclezeta/%s>\nint main(void) { return 0; }\n' "${header##*/}" >alone.c
        compile alone.c "$([[ $header != */communicator.h ]] || echo "${MPI_FLAGS:-}")" || return
    done
}
ok "each header compiles alone" headers_stand_alone

# shellcheck source=completion/cyclezeta
. "$(installed completions/cyclezeta)"

# offers WORD...: what completion offers for the last word.
offers() {
    local COMP_WORDS=("$CYCLEZETA" "$@") COMP_CWORD=$# COMPREPLY
    _cyclezeta "$CYCLEZETA" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}
ok "a command is completed" test "$(offers r)" = "run resum"
ok "an option is completed" test "$(offers run --json --lam)" = --lambda-max
ok "a choice is completed" test "$(offers run --kernel p)" = "plain portable"
ok "also after an equals sign" test "$(offers run --kernel = pl)" = plain

leaves_file_names() {
    [[ -n $(offers run -) && -n $(offers show -) && -z $(offers run -o "")$(offers show "") ]]
}
ok "file names are left to the shell" leaves_file_names

# covers COMMAND: its part of the man page has an entry for each option that is offered.
covers() {
    local options entries
    options=$(offers "$1" --)
    entries=$(sed -n "/^.SH \"CYCLEZETA ${1^^}\"/,/^.SH/{ s/\\\\-/-/g; /^\\\\fB/p; }" "$man_page" |
        grep -oE -- '--[a-z0-9-]+' | paste -sd ' ')
    echo "offered $options, described $entries"
    [[ $options == "--help $entries" ]]
}
commands=$(offers help "")
ok "help is completed with the commands" grep -w run <<<"$commands"
for command in $commands; do
    ok "the man page and the completion agree on $command" covers "$command"
done

typesets() {
    capture "$GROFF" -man -ww -z "$man_page" && [[ -s $man_page && ! -s $out && ! -s $err ]]
}
GROFF=$(command -v groff)
ok_with GROFF "the man page typesets with no warning" typesets
cyclezeta --version
ok "the citation has the program's version" \
    grep -qx "version: $(cut -d ' ' -f 2 "$out")" "$top_srcdir/CITATION.cff"

finish
