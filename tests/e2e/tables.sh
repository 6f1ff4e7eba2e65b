#!/bin/bash
# Tables in the shapes that people keep them in. tests/data/README.md describes their systems.
tables=$(realpath "$(dirname "$0")/../data/tables")
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

readonly MODEL_A=0.5224893719040573 MODEL_B=1.041028871040

# gives QUANTITY VALUE WIDEST: within three error bars, which are no wider than that.
gives() {
    near "$(json "$1.value")" "$2" "3 * $(json "$1.error") + 1e-9" && near "$(json "$1.error")" 0 "$3"
}
warns() {
    grep -E -- "^cyclezeta: warning: .*$1" "$err"
}
# reads_as_a FILE OPTION...
reads_as_a() {
    cyclezeta import "$@" --open --json && gives escape_rate $MODEL_A 1e-8
}

for file in upper-case-T.csv lower-case-t.csv complex-notation.csv multiplier-list.csv \
    trivial-multiplier-first.csv blank-means-as-above.csv two-digit-symbols.csv liapunov-spelling.csv; do
    ok "$file is model A" reads_as_a "$tables/$file"
done
ok "so is spanning-header.tex, whose lengths follow from its numbers" reads_as_a "$tables/spanning-header.tex"
cut -d, -f3,4 "$tables/../three-disk-R6.csv" >unnamed.csv
cyclezeta import unnamed.csv --open --determinant area-preserving --json
ok "as do those of three disks" gives escape_rate 0.41033840776934649 1e-12
cyclezeta import "$tables/second-multiplier.csv" --open --json -o second.h5
ok "every expanding multiplier counts" gives escape_rate 1.1325138403 1e-8
ok "and the exponent is said to be a sum" warns "sum of the positive Lyapunov exponents"
cyclezeta resum second.h5 --json
ok "which the file remembers" warns "sum of the positive"
ok "such a repeller has no dimension" json_lacks dimension
cyclezeta import "$tables/one-row-per-point.csv" --open --json
ok "a row for each point is merged" warns "row for each periodic point"
ok "into model B" gives escape_rate $MODEL_B 1e-4
cyclezeta import "$tables/integer-period-henon.csv" --json
ok "whole periods are lengths" json_is table.complete_length 11
ok "and the Henon map's exponent is within the bar" near "$(json lyapunov.value)" 0.4193 "$(json lyapunov.error)"
cyclezeta import "$tables/exponent-slip.csv" --open --json
ok "a slip is named" warns "predict: 0011 on line 8 \((10|9.9) times that\);"
cyclezeta import "$tables/dash-for-no-shift.tex" --json
ok "a dash is no shift" near "$(json drift.value)" 0.75 1e-5
ok "with the right D" near "$(json diffusion.value)" 0.09375 1e-5
ok "a record for each orbit is refused, with a cure" refuses "awk -v RS=" import "$tables/record-per-orbit.txt"

# The first --columns option that the last command suggested.
cure() {
    grep -oE -- '--columns [a-z0-9=,-]*[a-z0-9-]' "$err" | sed -n "1s/ /=/p"
}
# cured_by_advice HEADER [OPTION...]: model A under that header, once the first advice is followed.
cured_by_advice() {
    { echo "$1" && tail -n +2 "$tables/upper-case-T.csv"; } >odd.csv
    cyclezeta import odd.csv --open "${@:2}"
    exited_with 0 2 && reads_as_a odd.csv "$(cure)" && lacks "is not read" "$err"
}
ok "an unread period is named" cured_by_advice word,Zeit,Lambda
ok "so is one that is taken for a length" cured_by_advice word,n,Lambda
ok "also where --columns gave it" cured_by_advice a,b,c --columns word,length,stability
ok "an unknown name for the multiplier" cured_by_advice word,T,Faktor
ok "and advice keeps what --columns said" cured_by_advice word,Zeit,Faktor --columns stability=Faktor
sed 1s/Lambda_2/other/ "$tables/second-multiplier.csv" >other.csv
cyclezeta import other.csv --open
cyclezeta import other.csv --open --json "$(cure)"
ok "an unread multiplier is named" gives escape_rate 1.1325138403 1e-8

# A product of two linear maps: the determinant's leading zero is that of 1 / zeta, but it is
# expanded from all the multipliers, and so differs at a short length.
awk -F, 'NR == 1 { print "word,T,multipliers"; next }
    { n = length($1); printf "%s,%s,\"[%s, 1, %.17g%+.17gj, %.17g%+.17gj]\"\n", $1, $2, $3,
      0.2^n * cos(n), 0.2^n * sin(n), 0.2^n * cos(n), -0.2^n * sin(n) }' "$tables/upper-case-T.csv" >spiral.csv
cyclezeta import spiral.csv --open --determinant full --json -o spiral.h5
cp "$out" spiral.json
ok "a determinant of whole spectra converges" near "$(json methods.determinant.escape_rate.value)" $MODEL_A 1e-4
cyclezeta resum spiral.h5 --json
ok "and is stored" same_json spiral.json methods.determinant.escape_rate.value
cyclezeta import "$tables/upper-case-T.csv" --open --determinant full --json
ok "the contracting multipliers count in it" other_json spiral.json methods.determinant.escape_rate.value

cyclezeta import "$tables/integer-period-henon.csv"
ok "the summary has each length with its digits" grep -E '^  length 11 +0\.[0-9]{15} ' "$out"

intermittent=(--gamma 1/0.7 --json)
cyclezeta cycles --alpha 0.7 --lambda-max 1e4 -o small.csv
grep -v '^+0,' small.csv >holed.csv
cyclezeta import holed.csv "${intermittent[@]}"
ok "a gap beside the marginal point is named" warns "shortest first: \+0;"
grep -v '^[-+]0,' small.csv >holed.csv
cyclezeta import holed.csv "${intermittent[@]}"
ok "and so are two, but not the marginal point" warns "shortest first: \+0, -0;"
grep -vE '^\+0{20},' small.csv >holed.csv
cyclezeta import holed.csv "${intermittent[@]}"
ok "a long word is named too" warns "shortest first: \+0\^\{20\};"
cyclezeta cycles --alpha 0.7 --lambda-max 1e6 -o large.csv
head -n $((78522 * 9 / 10)) large.csv >cut.csv
cyclezeta import cut.csv "${intermittent[@]}"
ok "a table that is cut short is unresolved" json_is diffusion.error null
ok "and its gaps are named" warns "shortest first: "

# What a spreadsheet makes of a column of itineraries.
through_spreadsheet() {
    awk -F, -v OFS=, 'NR > 1 && $1 ~ /^[-+]*[0-9]+$/ { sub(/^[-+]*/, "", $1); $1 += 0 } 1' "$1" >saved.csv
}
cyclezeta import small.csv "${intermittent[@]}" && cp "$out" small.json
through_spreadsheet small.csv
cyclezeta import saved.csv "${intermittent[@]}"
ok "signs that a spreadsheet took are warned of" warns "spreadsheet, so the import goes on without"
ok "and change no result" same_json small.json diffusion.value
through_spreadsheet "$tables/../three-disk-R6.csv"
cyclezeta import saved.csv --open --determinant area-preserving --json
ok "leading zeros are put back" warns "padded"
ok "with the same result" gives escape_rate 0.41033840776934649 1e-12
through_spreadsheet "$tables/upper-case-T.csv"
cyclezeta import saved.csv --open --json
ok "without lengths it goes on by the periods" warns "leading zeros.*goes on without"

# shellcheck disable=SC2016
endless() {
    capture bash -c "$1"' | "$0" import - --quiet' "$CYCLEZETA"
    failed_with 2 "$2"
}
ok "endless lines are refused" endless yes "more than 50000000 lines"
ok "and so is an endless line" endless "tr '\0' 1 </dev/zero" "1 MiB"

finish
