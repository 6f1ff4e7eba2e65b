#!/bin/bash
# A file written by a release opens, whole, in every later one. tests/data/README.md describes the
# kept files, and the JSON that the release printed for each.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

kept=${top_srcdir:?}/tests/data/format-1
old=$scratch/old
mkdir "$old" && cp "$kept"/*.csv "$old"
files=()
for packed in "$kept"/*.gz; do
    files+=("$(basename "$packed" .gz)")
    gzip -dc "$packed" >"$old/${files[-1]}"
done
cp "$old"/* .

# Another compiler or maths library changes the last digits of what is computed anew.
readonly ROUNDING=1e-11

# reads_back FILE: show gives every value that the release gave, to the digit. It may give more
# keys, but no longer lists.
reads_back() {
    cyclezeta show "$1" --json && json_values >now.txt && json_values "$kept/$1.json" >then.txt ||
        return
    # The lines that are lost; status 1 means none.
    grep -vxFf now.txt then.txt
    (($? == 1))
}

# agrees_with JSON [PATTERN]: the last output has the counts of the file, and each of its estimates
# to within the file's error bar or rounding. Paths that match the pattern are passed over. Error
# bars, the choice of method and warnings are not compared, since a release may improve them.
agrees_with() {
    json_values >now.txt && json_values "$1" >then.txt &&
        awk -v rounding="$ROUNDING" -v passed_over="^(ladder|${2:-ladder})[.]" '
            function abs(x) { return x < 0 ? -x : x }
            FILENAME == "now.txt" { now[$1] = $2; next }
            $1 !~ passed_over { then[$1] = $2 }
            END {
                for (path in then) {
                    bar = path
                    if (sub(/\.(value|slope)$/, ".error", bar))
                        allowed = (bar in then ? then[bar] : 0) + rounding * (1 + abs(then[path]))
                    else if (path ~ /(^|\.)(prime_cycles|pseudocycles|n_max|n_exact)$/)
                        allowed = 0
                    else
                        continue
                    compared++
                    numbers = then[path] ~ /^-?[0-9]/ && now[path] ~ /^-?[0-9]/
                    if (numbers ? abs(now[path] - then[path]) > allowed : now[path] "" != then[path]) {
                        print path " was " then[path] ", and is " now[path]
                        differs = 1
                    }
                }
                exit differs || !compared
            }' now.txt then.txt
}

# prints FILE: the summary for people gets as far as the command that made it.
prints() {
    local line
    line=$(json provenance.command_line "$kept/$1.json") && cyclezeta show "$1" && grep -F "$line" "$out"
}

# plots FILE: there are figures, each with a script and data, and a picture if there is a gnuplot.
plots() {
    local part figure count parts=(script data ${GNUPLOT:+picture})
    cyclezeta plot "$1" -o "figures-$1" --format svg --json && count=$(json 'figures.#') || return
    for ((figure = 0; figure < count; figure++)); do
        for part in "${parts[@]}"; do
            [[ -s $(json "figures.$figure.$part") ]] || return
        done
    done
    ((count > 0))
}

# resums FILE: the stored sums still give the stored results.
resums() {
    local options=() passed_over=''
    # resum reports gamma only if it is asked to find or change it.
    case $(json gamma.method "$kept/$1.json") in
    fit) options=(--gamma fit) ;;
    given) passed_over=gamma ;;
    esac
    # A table's averages by column, and the D that sums them, are stored without their coefficients.
    json 'column_averages.#' "$kept/$1.json" && passed_over='column_averages|diffusion'
    cyclezeta resum "$1" --json "${options[@]}" && agrees_with "$kept/$1.json" "$passed_over"
}

# write_anew FILE: by the command that made it, into new-FILE/, beside links to the other old files.
write_anew() {
    local words stages outputs=("$old/${1%.value-*}"*)
    mapfile -t words < <(json provenance.command_line "$kept/$1.json" | xargs printf '%s\n')
    outputs=("${outputs[@]##*/}")
    mkdir "new-$1" && ln -s "$old"/* "new-$1" && (cd "new-$1" && rm "${outputs[@]}") || return
    # An unfinished sweep takes several stages to come as far as the old one.
    for ((stages = 0; stages < 100; stages++)); do
        capture env -C "new-$1" "$CYCLEZETA" "${words[@]:1}" || exited_with 75 || return
        [[ -e new-$1/${outputs[-1]} ]] && return
    done
    return 1
}

# keeps_layout FILE: so that a user's script that read the old file reads a new one.
keeps_layout() {
    write_anew "$1" && python_script "$old/$1" "new-$1/$1" <<'END'
import sys
import h5py

def type_of(item):
    text = h5py.check_string_dtype(item.dtype)
    # The room for a text may change, but not whether it is fixed.
    kind = ("text", text.encoding, text.length is None) if text else item.dtype.str[1:]
    return kind, len(item.shape)

def layout(name):
    found = {}
    def note(path, item):
        found[path] = type_of(item) if isinstance(item, h5py.Dataset) else "group"
        for key in item.attrs:
            found[f"{path}@{key}"] = type_of(item.attrs.get_id(key))
    with h5py.File(name) as file:
        note("/", file)
        file.visititems(note)
    return found

old, new = map(layout, sys.argv[1:])
lost = [f"{path}: {old[path]} is now {new.get(path)}" for path in old if new.get(path) != old[path]]
assert len(old) > 30 and not lost, "\n".join(lost)
END
}

for file in "${files[@]}"; do
    ok "$file reads back exactly" reads_back "$file"
    ok "$file is printed for people" prints "$file"
    ok "$file is plotted" plots "$file"
    # Only a finished expansion has counts of its own.
    if json prime_cycles "$kept/$file.json" >/dev/null; then
        ok "$file is resummed to its results" resums "$file"
    fi
    ok_with PYTHON "$file, written anew, has every path and type" keeps_layout "$file"
done

for pair in open:run checkpoint:checkpoint shard-0:checkpoint sweep:sweep simulation:simulation \
    import-flow:import; do
    cyclezeta show "${pair%:*}.h5" --json
    ok "${pair%:*}.h5 is known for its kind" json_is record_kind "${pair#*:}"
done

cyclezeta show format-1.h5 --json
ok "format-1.h5: the counts" json_is prime_cycles 9523
ok "format-1.h5: the stored result" json_is diffusion.value 0.12695144103601419
cyclezeta resum format-1.h5 --n-prime 8 --z-prime 0.5 --json
ok "format-1.h5: the coefficients" near "$(json diffusion.value)" 0.126684178629 1e-9
ok "format-1.h5: the spectrum" json_has methods.extrapolation.diffusion.value

# same_sums FILE FILE: the second is complete, with the first's coefficients and spectrum to rounding.
same_sums() {
    python_script "$ROUNDING" "$@" <<'END'
import sys
import h5py
fresh, other = (h5py.File(name) for name in sys.argv[2:])
names = []
fresh.visit(names.append)
names = [name for name in names if isinstance(fresh[name], h5py.Dataset)
         and name.startswith(("coefficients/", "ladder/", "spectrum/"))]
assert len(names) >= 8 and fresh["coefficients/sharp/a"][1:].any()
assert other.attrs["complete"] and "checkpoint" not in other
for name in names:
    a, b = fresh[name][()], other[name][()]
    assert a.shape == b.shape and abs(a - b).max() <= float(sys.argv[1]) * (1 + abs(a).max()), name
END
}

# afresh ARGUMENT...: the job in one go, into fresh.h5 and fresh.json.
afresh() {
    cyclezeta "$@" -o fresh.h5 --force --json && cp "$out" fresh.json
}

# ends_as_fresh DESCRIPTION OUTPUT ARGUMENT...
ends_as_fresh() {
    cyclezeta "${@:3}" -o "$2" --json
    ok "$1 to the counts and results of a fresh run" agrees_with fresh.json
    ok_with PYTHON "and to its coefficients" same_sums fresh.h5 "$2"
}

# resumes FILE ARGUMENT...
resumes() {
    afresh "${@:2}"
    ends_as_fresh "$1 resumes" "$1" "${@:2}" --resume
}
resumes checkpoint.h5 run --alpha 0.7 --lambda-max 1e3 --kernel portable
ends_as_fresh "format-1-shard-*.h5 merge" joined-0.h5 merge format-1-shard-{0,1}.h5
ok "format-1-shard-*.h5: the counts" json_is prime_cycles 163
resumes checkpoint-plain.h5 run --map linear --set a=3.5 --lambda-max 1e3
afresh run --map logistic --lambda-max 1e3 --kernel portable
ends_as_fresh "shard-*.h5 merge" joined-1.h5 merge shard-{0,1}.h5

sweep=(sweep --vary "alpha=1.5,0.7" --lambda-max 1e3 --kernel portable)
afresh "${sweep[@]}"
cyclezeta "${sweep[@]}" -o sweep-unfinished.h5 --resume --json
ok "sweep-unfinished.h5 resumes to the points of a fresh sweep" agrees_with fresh.json \
    'points.0.anomalous_exponent'
cyclezeta merge sweep-shard-{0,1}.h5 --json
ok "sweep-shard-*.h5 merge to the points and slopes of sweep.h5" agrees_with "$kept/sweep.h5.json"

finish
