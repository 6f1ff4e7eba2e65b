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

# compile SOURCE: against the installed library alone.
compile() {
    local command flags
    read -ra command <<<"${CC:?} $SANITIZED"
    read -ra flags < <(PKG_CONFIG_PATH=$(installed pkgconfig) PKG_CONFIG_SYSROOT_DIR=$root \
        "${PKG_CONFIG:?}" --cflags --libs cyclezeta)
    "${command[@]}" -std=c11 -Wall -Werror "$1" "${flags[@]}" -Wl,-rpath,"${library%/*}" -o program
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
        compile alone.c || return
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
