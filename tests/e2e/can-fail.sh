#!/bin/bash
# The tests of the tests: no check of another script passes against a program that always fails,
# and no helper of lib.sh takes missing output for agreement.
tests=$(realpath "$(dirname "$0")")
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# stub NAME CODE
stub() {
    printf '#!/bin/sh\n%s\n' "$2" >"$1" && chmod +x "$1"
}
# The messages repeat the arguments, and so match the patterns of many refusals.
# shellcheck disable=SC2016
{
    stub silent 'exit 1'
    stub failing 'echo "cyclezeta: cannot $*" >&2; exit 1'
    stub refusing 'echo "cyclezeta: cannot $*" >&2; exit 2'
    stub crashing 'ulimit -c 0; kill -SEGV $$'
    # Drops "-n RANKS". A real launcher would take most of this test's time.
    stub launcher 'shift 2; exec "$@"'
}

# tap PROGRAM SCRIPT: the script runs to its end in time. Its TAP is the last output.
tap() {
    capture env CYCLEZETA="$1" MPIRUN="$PWD/launcher" bash "$2" && grep -q '^1\.\.[0-9]' "$out"
}

# verdicts_are VERDICT,... CODE: of the checks in the code, against the real program.
verdicts_are() {
    printf '. %q\n%s\nfinish\n' "$tests/lib.sh" "$2" >sample.sh
    SANITIZED='' tap "$CYCLEZETA" sample.sh &&
        [[ $(grep -oE '^(not )?ok' "$out" | paste -sd ,) == "$1" ]]
}
good='cyclezeta cycles --alpha 0.7 --lambda-max 10 --json'
bad='cyclezeta frobnicate'
require "checks can pass against the real program" \
    verdicts_are ok,ok "$good; ok a json_lacks absent; ok b refuses unknown frobnicate"
ok "no check passes before a command has run" verdicts_are "not ok" "ok a true"
ok "nor after a failure, until a command succeeds" \
    verdicts_are "not ok,not ok,ok" "$bad; ok a true; ok b true; $good; ok c true"
ok "a success does not hide an earlier failure" verdicts_are "not ok" "$bad; $good; ok a true"
ok "nor does an expected failure" verdicts_are "not ok" "$bad; $bad; ok a exited_with 2"

while read -r check; do
    ok "$check fails" verdicts_are "not ok" "$good; ok a $check"
done <<'END'
json_is absent ""
json_lacks map
same_json /dev/null absent
other_json /dev/null lambda_max
near 0 "" 1
far 1 "" 0
lacks word absent.txt
holds_none . '*.png'
END
for kept in 0 200; do
    ok "json_lacks fails on an object cut to $kept bytes" \
        verdicts_are "not ok" "$good; truncate -s $kept \"\$out\"; ok a json_lacks absent"
done

# fails_throughout SCRIPT STUB...: against each stub it has failures and no passes, or is skipped whole.
fails_throughout() {
    local program
    for program in "${@:2}"; do
        echo "against the $program program:"
        tap "$PWD/$program" "$1" && grep -qE '^not ok |^1\.\.0 # SKIP' "$out" &&
            lacks '^ok ' <(grep -v ' # SKIP ' "$out") || return
    done
}
# It is lib.sh that tells the ways of failing apart, so a few scripts are enough to try them all.
for script in "$tests"/*.sh; do
    case ${script##*/} in
    can-fail.sh | cluster.sh | held-rank.sh | lib.sh) ;;
    refusals.sh | run.sh | usage.sh)
        ok "${script##*/} fails throughout" fails_throughout "$script" silent failing refusing crashing
        ;;
    *) ok "${script##*/} fails throughout" fails_throughout "$script" failing ;;
    esac
done

finish
