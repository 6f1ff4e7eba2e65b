# shellcheck shell=bash
# Shared by the end-to-end tests, which print TAP. Sourcing it moves into an empty directory.
#
# CYCLEZETA is the program. MPIRUN is a launcher and PYTHON a Python with h5py; checks that need
# one are skipped if it is empty. SANITIZED holds the sanitizers' flags, if it was built with them.
#
# A crash prints nothing and writes nothing, which is just what many checks look for. So a check
# passes only if the commands that it rests on succeeded, or failed as `exited_with` expected. Run
# them through `capture`, and state an absence with `lacks` or `json_lacks`, never with `!`.
# can-fail.sh holds every script to this.

set -u
CYCLEZETA=$(realpath "${CYCLEZETA:?name the program to test}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/work"
cd "$scratch/work" || exit 1

# After a rank fails, Open MPI would otherwise wait two seconds for the others to die.
export OMPI_MCA_odls_base_sigkill_timeout=0

# What the last command printed, and its exit status.
out=$scratch/out
err=$scratch/err
status=0
touch "$out" "$err"
checks=0

# Whether the last command ended as it should, and the failures since the last check that were not
# expected.
as_expected=false
surprises=()

# Seconds after which a command counts as hung. A refusal that came only after a search to
# ENDLESS would take far longer.
readonly HUNG=120
# shellcheck disable=SC2034
readonly ENDLESS=1e12

# capture COMMAND...: runs it as the last command.
capture() {
    timeout "$HUNG" "$@" >"$out" 2>"$err" </dev/null
    ended $? "$*"
}

# ended STATUS NAME: notes the end of the last command. Call it for one that ran in the background.
ended() {
    status=$1
    as_expected=true
    if ((status != 0)); then
        as_expected=false
        surprises+=("status $status from $2")
    fi
    note_findings
    return "$status"
}

# Keeps what a sanitizer said of the last command, whether or not a check looks at its status.
note_findings() {
    [[ -z ${SANITIZED:-} ]] || grep -A 30 -E 'ERROR: [A-Za-z]*Sanitizer|: runtime error: ' "$err" >>"$scratch/findings"
}

cyclezeta() {
    capture "$CYCLEZETA" "$@"
}

# on_ranks N ARGUMENT...
on_ranks() {
    local launcher
    read -ra launcher <<<"$MPIRUN"
    capture "${launcher[@]}" -n "$1" "$CYCLEZETA" "${@:2}"
}

# python_script ARGUMENT... <SCRIPT
python_script() {
    "$PYTHON" - "$@"
}

# Whether the program can do a small job. It leaves the last command's output and status alone.
program_works() {
    [[ -s $scratch/works ]] ||
        timeout "$HUNG" "$CYCLEZETA" cycles --alpha 0.7 --lambda-max 10 </dev/null |
        grep '^+,1,' >"$scratch/works"
}

# exited_with STATUS...: the last command gave one of these, and was meant to. A failure shows
# nothing if the program fails at everything, so it must also be seen to work.
exited_with() {
    [[ " $* " == *" $status "* ]] && program_works || return
    if ! $as_expected && ((${#surprises[@]} > 0)); then
        unset 'surprises[-1]'
    fi
    as_expected=true
}

no_surprises() {
    ((${#surprises[@]} == 0)) || { printf 'unexpected: %s\n' "${surprises[@]}" && return 1; }
    $as_expected || { echo "the last command failed, or none has run" && return 1; }
}

# ok DESCRIPTION COMMAND...: passes if the command does, and no failure has gone unexpected.
ok() {
    local verdict=0
    checks=$((checks + 1))
    "${@:2}" >"$scratch/check" 2>&1 || verdict=1
    no_surprises >>"$scratch/check" || verdict=1
    surprises=()
    if ((verdict == 0)); then
        echo "ok $checks - $1"
    else
        echo "not ok $checks - $1"
        echo "# last exit status: $status"
        head -n 40 "$scratch/check" "$out" "$err" | sed 's/^/# /'
    fi
    return "$verdict"
}

# require DESCRIPTION COMMAND...: a check that ends the script if it fails, since the rest need it.
require() {
    ok "$@" || { finish && exit; }
}

skip() {
    checks=$((checks + 1))
    echo "ok $checks - $1 # SKIP $2"
}

# ok_with "VARIABLE..." DESCRIPTION COMMAND...: skips unless every variable names a tool.
ok_with() {
    local tool
    for tool in $1; do
        if [[ -z ${!tool:-} ]]; then
            skip "$2" "$tool is not set"
            return
        fi
    done
    ok "${@:2}"
}

sanitizers_are_silent() {
    program_works && touch "$scratch/findings" && lacks . "$scratch/findings"
}

finish() {
    [[ -z ${SANITIZED:-} ]] || ok "the sanitizers found nothing" sanitizers_are_silent
    echo "1..$checks"
}

# lacks [GREP-OPTION...] PATTERN FILE: the file can be read, and no line of it matches.
lacks() {
    if [[ $1 == -*F* ]]; then grep "$@"; else grep -E "$@"; fi
    (($? == 1))
}

# json_values [FILE]: a line "PATH VALUE" for each value, in the last output by default, and
# "PATH.# LENGTH" for each list. Fails, and prints nothing, unless there is one whole object.
json_values() {
    grep -oE '"([^"\]|\\.)*"|[][{},:]|[^][{},:" ]+' "${1:-$out}" | awk '
        function note(value, levels,    i, path) {
            for (i = 1; i <= levels; i++) path = path "." key[i]
            lines[++count] = substr(path, 2) value
        }
        depth < 1 && (NR > 1 || $0 != "{") { broken = 1; exit }
        $0 == "]" { note(".# " (previous == "[" ? 0 : key[depth] + 1), depth - 1) }
        { previous = $0 }
        $0 == "{" || $0 == "[" { kind[++depth] = $0; key[depth] = 0; naming = $0 == "{"; next }
        $0 == "}" || $0 == "]" { depth--; next }
        $0 == "," { naming = kind[depth] == "{"; if (!naming) key[depth]++; next }
        $0 == ":" { naming = 0; next }
        { gsub(/^"|"$/, "") }
        naming { key[depth] = $0; next }
        { note(" " $0, depth) }
        END {
            if (broken || depth || !count) exit 1
            for (i = 1; i <= count; i++) print lines[i]
        }'
}

# json PATH [FILE]: the value at a path such as methods.scan.diffusion.value or warnings.0, in the
# last output by default. Fails if there is none.
json() {
    json_values "${2:-$out}" | awk -v wanted="$1 " '
        index($0, wanted) == 1 { print substr($0, length(wanted) + 1); found = 1 }
        END { exit !found }'
}

# json_is PATH TEXT. The text may not be empty, since that is what a failed $(json ...) gives.
json_is() {
    local value
    value=$(json "$1")
    echo "$1 is '$value', expected '$2'"
    [[ -n $2 && $value == "$2" ]]
}

json_has() {
    local path
    for path; do
        json "$path" || { echo "no $path" && return 1; }
    done
}

# json_lacks PATH...: the last output is a whole object, with nothing at or below these paths.
json_lacks() {
    local path
    json_values >"$scratch/values" || { echo "no JSON object" && return 1; }
    for path; do
        lacks "^${path//./\\.}[. ]" "$scratch/values" || return
    done
}

# same_json FILE PATH...: the last output agrees with the file at each path.
same_json() {
    local path
    for path in "${@:2}"; do
        json_is "$path" "$(json "$path" "$1")" || return
    done
}

# other_json FILE PATH...: the last output and the file have different values at each path.
other_json() {
    local path ours theirs
    for path in "${@:2}"; do
        ours=$(json "$path") && theirs=$(json "$path" "$1") && [[ $ours != "$theirs" ]] || return
    done
}

# compares VALUE OPERATOR EXPECTED TOLERANCE: two numbers, and their distance against the tolerance.
compares() {
    echo "got $1, expected $3"
    [[ $1 =~ ^-?[0-9] && $3 =~ ^-?[0-9] ]] && awk -v value="$1" -v expected="$3" \
        "BEGIN { exit !((value - expected)^2 $2 ($4)^2) }"
}

# near VALUE EXPECTED TOLERANCE, where the tolerance is an awk expression that may use `expected`.
near() {
    compares "$1" '<=' "$2" "$3"
}

# far VALUE EXPECTED TOLERANCE: the opposite, but it too fails on anything but numbers.
far() {
    compares "$1" '>' "$2" "$3"
}

# honest QUANTITY TRUTH [UNCERTAINTY]: within three bars, or unresolved with a warning.
honest() {
    if json_is "$1.error" null; then
        grep -q "warning: '$1' is unresolved" "$err"
    else
        near "$(json "$1.value")" "$2" "3 * $(json "$1.error") + ${3:-0}"
    fi
}

# sharp QUANTITY TRUTH BAR: within three bars, which are no wider than this.
sharp() {
    near "$(json "$1.error")" 0 "$3" && honest "$1" "$2" 1e-10
}

# same_bits FILE FILE: the second is complete, and its results are exactly those of the first.
same_bits() {
    python_script "$@" <<'END'
import sys, h5py
a, b = (h5py.File(name) for name in sys.argv[1:])
names = []
a.visit(names.append)
names = [n for n in names if isinstance(a[n], h5py.Dataset) and not n.startswith("provenance")]
assert len(names) > 50 and b.attrs["complete"] and "checkpoint" not in b
for name in names:
    assert a[name][()].tobytes() == b[name][()].tobytes(), name
for name in "prime_cycles", "pseudocycles", "n_exact":
    assert a.attrs[name] == b.attrs[name]
assert a["results/diffusion"].attrs["value"] == b["results/diffusion"].attrs["value"]
END
}

# failed_with STATUS PATTERN: the last command gave that status and one message, which matches.
failed_with() {
    exited_with "$1" &&
        [[ $(grep -v '^cyclezeta: warning: ' "$err" | grep -c '^cyclezeta: ') == 1 ]] &&
        grep -qiE -- "^cyclezeta: .*($2)" "$err"
}

# refuses PATTERN ARGUMENT...: bad input gives status 2, one line, and no results.
refuses() {
    cyclezeta "${@:2}"
    failed_with 2 "$1" && [[ ! -s $out && $(wc -l <"$err") == 1 ]]
}

# The same on three ranks, where the launcher adds lines of its own.
ranks_refuse() {
    on_ranks 3 "${@:2}"
    failed_with 2 "$1"
}

# with_file_limit KILOBYTES ARGUMENT...: as on a disk that fills up.
with_file_limit() {
    # shellcheck disable=SC2016
    capture bash -c 'ulimit -f "$0" && exec "$@"' "$1" "$CYCLEZETA" "${@:2}"
}

# directory_holds NAME...: and nothing else, such as a temporary file.
directory_holds() {
    [[ $(ls -A) == "$(printf '%s\n' "$@" | sort)" ]]
}

# holds_none DIRECTORY GLOB: it has files, but none with such a name.
holds_none() {
    [[ -n $(ls -A "$1") && -z $(find "$1" -name "$2") ]]
}
