# shellcheck shell=bash
# Shared by the end-to-end tests, which print TAP. Sourcing it moves into an empty directory.
#
# CYCLEZETA is the program. MPIRUN is a launcher and PYTHON a Python with h5py; checks that need
# one are skipped if it is empty. SANITIZED holds the sanitizers' flags, if it was built with them.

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

# Seconds after which a command counts as hung. A refusal that came only after a search to
# ENDLESS would take far longer.
readonly HUNG=120
# shellcheck disable=SC2034
readonly ENDLESS=1e12

capture() {
    timeout "$HUNG" "$@" >"$out" 2>"$err" </dev/null
    status=$?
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

# ok DESCRIPTION COMMAND...
ok() {
    checks=$((checks + 1))
    if "${@:2}" >"$scratch/check" 2>&1; then
        echo "ok $checks - $1"
    else
        echo "not ok $checks - $1"
        echo "# last exit status: $status"
        head -n 40 "$scratch/check" "$out" "$err" | sed 's/^/# /'
    fi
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

finish() {
    [[ -z ${SANITIZED:-} ]] || ok "the sanitizers found nothing" not grep -s . "$scratch/findings"
    echo "1..$checks"
}

not() {
    ! "$@"
}

# json PATH [FILE]: the value at a path such as methods.scan.diffusion.value or warnings.0, in the
# last output by default. Fails if there is none.
json() {
    grep -oE '"([^"\]|\\.)*"|[][{},:]|[^][{},:" ]+' "${2:-$out}" | awk -v wanted=".$1" '
        $0 == "{" || $0 == "[" { kind[++depth] = $0; key[depth] = 0; naming = $0 == "{"; next }
        $0 == "}" || $0 == "]" { depth--; next }
        $0 == "," { naming = kind[depth] == "{"; if (!naming) key[depth]++; next }
        $0 == ":" { naming = 0; next }
        { gsub(/^"|"$/, "") }
        naming { key[depth] = $0; next }
        { path = ""; for (i = 1; i <= depth; i++) path = path "." key[i] }
        path == wanted { print; found = 1 }
        END { exit !found }'
}

# json_is PATH TEXT
json_is() {
    [[ $(json "$1") == "$2" ]]
}

json_has() {
    local path
    for path; do
        json "$path" || { echo "no $path" && return 1; }
    done
}

# same_json FILE PATH...: the last output agrees with the file at each path.
same_json() {
    local path expected
    for path in "${@:2}"; do
        expected=$(json "$path" "$1") && json_is "$path" "$expected" || return 1
    done
}

# near VALUE EXPECTED TOLERANCE, where the tolerance is an awk expression that may use `expected`.
near() {
    echo "got $1, expected $2"
    [[ $1 =~ ^-?[0-9] ]] && awk -v value="$1" -v expected="$2" \
        "BEGIN { exit !((value - expected)^2 <= ($3)^2) }"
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
    [[ $status == "$1" && $(grep -v '^cyclezeta: warning: ' "$err" | grep -c '^cyclezeta: ') == 1 ]] &&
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
