#!/bin/bash
# Tables of cycles: the results, the audit, and the file.
data=$(realpath "$(dirname "$0")/../data")
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

warns() {
    [[ $status == 0 ]] && grep -qE -- "^cyclezeta: warning: .*$1" "$err"
}

audit_is_silent() {
    json_is table.left_out 0 && json_lacks table.first_gap &&
        lacks '^cyclezeta: warning: .*(duplicates|repeats)' "$err"
}

cyclezeta cycles --alpha 0.7 --lambda-max 1e6 -o map.csv
cyclezeta run --alpha 0.7 --lambda-max 1e6 --json
cp "$out" run.json
cyclezeta import map.csv --lambda-max 1e6 --gamma 1/0.7 --json -o map.h5
cp "$out" map.json
ok "the counts are those of a run" same_json run.json prime_cycles pseudocycles n_max n_exact
for path in {,methods.scan.,methods.direct.}{diffusion,lyapunov}.value; do
    ok "$path is that of a run" near "$(json "$path")" "$(json "$path" run.json)" 1e-9
done
ok "the marginal point and the words above the cutoff are no gaps" audit_is_silent
ok "the cutoff is guessed" near "$(json table.complete_cutoff)" 1e6 500
ok "and so is the last whole length" json_is table.complete_length "$(json n_exact)"

# A time n + 0.3 log|Lambda| divides both averages by 1 + 0.3 lambda.
awk -F, 'NR == 1 { print $0 ",period"; next }
    { printf "%s,%.17g\n", $0, $2 + 0.15 * log($3 * $3) }' map.csv >flow.csv
cyclezeta import flow.csv --lambda-max 1e6 --gamma 1/0.7 --json -o flow.h5
cp "$out" flow.json
declare -A columns=([diffusion]=2 [lyapunov]=3)
for quantity in diffusion lyapunov; do
    exact=$(awk -F, -v i="${columns[$quantity]}" \
        '$1 == 0.7 { printf "%.17g", $i / (1 + 0.3 * $3) }' \
        "$data/exact-values.csv")
    ok "a flow's $quantity is exact" near "$(json $quantity.value)" "$exact" "1e-4 * expected"
    ok "and within three error bars" near "$(json $quantity.value)" "$exact" \
        "3 * $(json $quantity.error)"
done

disks=$data/three-disk-R6.csv
repeller=(--open --determinant area-preserving --json)
cyclezeta import "$disks" "${repeller[@]}" -o disks.h5
cp "$out" disks.json
ok "the escape rate from three disks" near "$(json escape_rate.value)" 0.41033840776934649 1e-13
ok "their table is sound" audit_is_silent
ok "and complete to length 9" json_is table.complete_length 9
ok "the columns are named" grep -q '"columns": ".*period' "$out"

for name in map flow disks; do
    cyclezeta show $name.h5 --json
    ok "show repeats $name" same_json $name.json map.file lyapunov.value lyapunov.error
    cyclezeta resum $name.h5 --json
    ok "resum repeats $name" same_json $name.json lyapunov.value lyapunov.error
    ok "$name is plotted" capture env GNUPLOT=/nonexistent "$CYCLEZETA" plot $name.h5 -o figures
done
ok "a table has no map to draw" holds_none figures '*-map.*'
ok "a flow's coefficients are drawn against time" grep -q "period T" figures/flow-coefficients.gp
ok "a run does not resume from a table" refuses "imported table" \
    run --alpha 0.7 --lambda-max 1e6 -o map.h5 --resume
ok "nor is one merged" refuses "imported table" merge map.h5 -o merged.h5
ok "the output is checked before the table" refuses "map.h5" import absent.csv -o map.h5
ok "the table is never the output" refuses "table itself" import map.csv -o ./map.csv --force
ok "one truncation at a time" refuses exclude import map.csv --lambda-max 1e4 --length-max 5

# The table has 128 lines, so the first row added is line 129.
with_rows() {
    { cat "$disks" && printf '%s\n' "$@"; } >more.csv
    cyclezeta import more.csv "${repeller[@]}" -o more.h5 --force
}
with_rows 100,3,12.32175,-1240.543 0101,4,16.633058970336603,15399.519881 2,1,3,1 3,1,3,0.5
ok "a rotated duplicate is named" warns "duplicates.*line 129 .*line 5\)"
ok "so is a repeat" warns "repeats.*line 130"
ok "a marginal row" warns "marginal.*line 131"
ok "and a stable one" warns "stable.*line 132"
cyclezeta show more.h5
ok "the findings are stored" warns "duplicates.*line 129"
with_rows 100,3,12.32175,-1240.543 0101,4,16.633058970336603,15399.519881
ok "rows left out change nothing" same_json disks.json escape_rate.value prime_cycles
with_rows 100,3,12.32175,-1340.543
ok "a contradiction is refused" failed_with 2 "line 5 and line 129.*stability"
{ cat map.csv && tail -n +2 map.csv; } >twice.csv
cyclezeta import twice.csv --lambda-max 1e4
ok "many duplicates make one short warning" warns "duplicates.* and 78514 more$"

grep -vE '^(0111|001|000101011),' "$disks" >gaps.csv
cyclezeta import gaps.csv "${repeller[@]}"
ok "missing words are named, shortest first" warns "first: 001, 0111, 000101011;"
ok "the error bar covers them" near "$(json escape_rate.value)" 0.41033840776934649 \
    "3 * $(json escape_rate.error)"
awk -F, '$2 != 3 || $4 != 1 || seen++' map.csv >holed.csv
cyclezeta import holed.csv --lambda-max 1e4 --json
ok "a gap is found below a cutoff" json_is table.first_gap 3
grep -v '^-,' map.csv >holed.csv
cyclezeta import holed.csv --lambda-max 1e4 --json
ok "an unstable fixed point is not taken for a marginal one" json_is table.first_gap 1

cut -d, -f2- "$disks" >bare.csv
cyclezeta import bare.csv "${repeller[@]}"
ok "without itineraries, equal rows are partners" audit_is_silent
awk -F, '{ print } NR == 4 { printf "4,%.17g,%.17g\n", 2 * $2, $3 * $3 }' bare.csv >power.csv
cyclezeta import power.csv "${repeller[@]}"
ok "a repeat is known by its numbers" warns "repeats.*line 5 \(of line 4\)"
sed 7p bare.csv >copy.csv
cyclezeta import copy.csv "${repeller[@]}"
ok "a copy is known by the count" warns "length 4 has 4 where 3 .*line 8 equals line 7"
sed 2,3d bare.csv >headless.csv
cyclezeta import headless.csv "${repeller[@]}"
ok "and so is a missing length" warns "length 1 has 0 of 2"
for formula in '2*x' 'if(x<0.3, x/0.3, (x-0.3)/0.7)'; do
    cyclezeta cycles --formula "$formula" --cell 0,1 --lambda-max 2000
    cut -d, -f2,3 "$out" >linear.csv
    cyclezeta import linear.csv --json
    ok "the primes of $formula are not taken for repeats" audit_is_silent
done
# shellcheck disable=SC2016
capture bash -c 'cat "$1" | "$0" import - --open' "$CYCLEZETA" "$disks"
ok "a table may come through a pipe" grep -q "^rows  *127" "$out"

finish
