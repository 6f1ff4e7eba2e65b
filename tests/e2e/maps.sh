#!/bin/bash
# The user's own map: formulas, map files and built-in maps, and how they are stored.
maps=$(realpath "$(dirname "$0")/../../maps")
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

few=(--lambda-max 10 --json)

# finds "BRANCHES JUMPS HYPERBOLIC OPEN" MAP...
finds() {
    cyclezeta cycles "${@:2}" "${few[@]}" &&
        [[ "$(json map.branches) $(json map.jumps) $(json map.hyperbolic) $(json map.open)" == "$1" ]]
}
ok "paper" finds "3 true false false" --map paper
ok "lsv, by its long name" finds "2 false false false" --map Liverani-Saussol-Vaienti --set α=0.8
ok "its exponent follows the parameter" near "$(json map.marginal.0.exponent)" 0.8 1e-12
ok "pomeau-manneville" finds "2 true false false" --map pomeau-manneville
ok "lanford" finds "2 true true false" --map lanford
ok "linear, by a" finds "5 true true false" --map linear --set a=5
ok "linear, by slope" finds "5 true true false" --map linear --set slope=5
ok "logistic" finds "2 false true true" --map logistic
ok "continued-fraction" finds "2 false true true" --map continued-fraction
ok "its cell is a formula" near "$(json map.cell.1)" 0.7320508075688773 1e-16
ok "a final mod removes the jumps" finds "2 false false false" --formula 'x + x² mod 1'
ok "in any cell" finds "3 false true false" --formula '3x (mod 1)' --cell -0.5,0.5
ok "a cell in the parameters" finds "3 true true false" --formula 3x --cell '[-h, h)' --set h=π

cyclezeta run --alpha 0.7 --lambda-max 1e5 --json
cp "$out" "$scratch/paper.json"
typed=(--formula 'x(1 + 2|2x|**α)' --cell '−1/2,1/2' --set alpha=7d-1 --lambda-max 1e5)
cyclezeta run "${typed[@]}" -o typed.h5 --json
ok "the paper's map, typed, has its counts" same_json "$scratch/paper.json" prime_cycles pseudocycles
ok "and its results" near "$(json diffusion.value)" \
    "$(json diffusion.value "$scratch/paper.json")" 1e-10
cp "$out" "$scratch/typed.json"
cyclezeta show typed.h5 --json
ok "the file holds the map" same_json "$scratch/typed.json" map.formula map.parameters.alpha \
    map.branches map.symmetric map.marginal.0.exponent
cyclezeta show typed.h5
ok "the summary says what was found" grep -q "3, complete, with jumps, symmetric" "$out"
ok "the same map resumes" cyclezeta run "${typed[@]}" -o typed.h5 --resume
ok "another does not" refuses "another map" run --alpha 0.7 --lambda-max 1e5 -o typed.h5 --resume
ok "nor another observable" refuses "another observable" run "${typed[@]}" -o typed.h5 --resume \
    --observable x^2

cyclezeta sweep --formula 'x(1 + 2|2x|^p)' --cell=-0.5,0.5 --vary p=0.5,0.7 --lambda-max 1e5 --json
ok "a sweep needs no value of its parameter" \
    json_is points.1.diffusion.value "$(json diffusion.value "$scratch/typed.json")"

cyclezeta cycles --map lsv --lambda-max 50
cp "$out" "$scratch/lsv.csv"
reads_as_lsv() {
    cyclezeta cycles --map "$1" --lambda-max 50 && cmp "$out" "$scratch/lsv.csv"
}
ok "a built-in map is its file" reads_as_lsv "$maps/lsv.map"
sed 's/alpha/α/g; s/^cell =/ Cell:/; s/$/\r/' "$maps/lsv.map" | iconv -f UTF-8 -t UTF-16 >windows.map
ok "as Windows saves it" reads_as_lsv windows.map

cyclezeta cycles --alpha 0.7 --observable 'k + 0x' --set k=2 --lambda-max 100
# shellcheck disable=SC2016
ok "cycles sums the observable" awk -F, \
    'NR == 1 ? $6 != "observable" : $6 != 2 * $2 { bad = 1 } END { exit bad || NR < 9 }' "$out"

# refused PATTERN MAP...
refused() {
    cyclezeta cycles "${@:2}" "${few[@]}"
    failed_with 2 "$1" && [[ ! -s $out ]]
}
ok "a syntax error" refused "expected a number" --formula 'πx² + )' --cell 0,1
ok "has its caret" grep -qx '        ^' "$err"
ok "a missing parameter" refused "--set r=" --formula 'r x' --cell 0,1
ok "an unused one" refused "not use 'alpah'.*alpha" --map lsv --set alpah=0.6
ok "one set twice" refused "twice" --map linear --set a=3 --set a=4
ok "one defined by itself" refused "by itself" --map linear --set slope=a
ok "no cell" refused "needs a cell" --formula 3x
ok "a backward cell" refused "lower end first" --formula 3x --cell 1,0
ok "a modulus that is not the cell" refused "mod 1.*2 wide" --formula '3x mod 1' --cell 0,2
ok "endless branches of no one function" refused "infinitely many" --formula 'floor(1/x) (1/x mod 1) mod 1'
ok "two maps" refused "exclude" --map lsv --formula 3x
ok "an unknown map" refused "neither a file.*lanford" --map lanfrod
ok_with MPIRUN "on three ranks" ranks_refuse "neither a file" run --map lanfrod --lambda-max 1e5

# refused_file PATTERN LINE...
refused_file() {
    printf '%s\n' "formula = a*x" "cell = 0, 1" "${@:2}" >bad.map
    refused "bad.map', line $1" --map bad.map
}
ok "a misspelt key" refused_file "4: 'opne'" "a = 3" "opne = yes"
ok "a repeated key" refused_file "3: cell .*line 2" "cell = 0, 2"
ok "a decimal comma" refused_file "3: .*point" "a = 3,5"
ok "a line with no key" refused_file "3: expected KEY" "3.5"
ok "a file too large" refused "256 KiB" --map <(yes "# padding" | head -c 300000)
finish
