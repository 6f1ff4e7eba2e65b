#!/bin/bash
# The cycles command.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

readonly ROUNDING=1e-13
list=(cycles --alpha 0.7 --lambda-max 1e4)

ok "cycles succeeds" cyclezeta "${list[@]}"
table=$scratch/table.csv
cp "$out" "$table"
ok "the header" test "$(head -n 1 "$table")" = word,length,stability,drift,x0
ok "each of the 1209 cycles once" \
    test "$(tail -n +2 "$table" | wc -l) $(tail -n +2 "$table" | cut -d, -f1 | sort -u | wc -l)" \
    = "1209 1209"
ok "the fixed point + has stability 3 + 2 alpha" \
    near "$(grep '^+,1,' "$table" | cut -d, -f3)" 4.4 "$ROUNDING"

# Rounding grows by the stability, up to 1e4, on the way round.
ok_with PYTHON "iterating the map from each x0 gives its row back" python_script "$table" <<'END'
import csv, math, sys
TOLERANCE = 1e-9
for row in csv.DictReader(open(sys.argv[1])):
    x, stability, drift = float(row["x0"]), 1.0, 0
    for symbol in row["word"]:
        jump = "-0+".index(symbol) - 1
        stability *= 1 + 2 * 1.7 * abs(2 * x) ** 0.7
        x = x * (1 + 2 * abs(2 * x) ** 0.7) - jump
        drift += jump
    assert abs(x - float(row["x0"])) < TOLERANCE, row
    assert math.isclose(stability, float(row["stability"]), rel_tol=TOLERANCE), row
    assert (len(row["word"]), drift) == (int(row["length"]), float(row["drift"])), row
END

cyclezeta "${list[@]}" --json
ok_with PYTHON "the JSON holds the same cycles" python_script "$table" "$out" <<'END'
import csv, json, sys
rows = [{key: text if key == "word" else float(text) for key, text in row.items()}
        for row in csv.DictReader(open(sys.argv[1]))]
printed = json.load(open(sys.argv[2]))
assert printed["cycles"] == rows and printed["prime_cycles"] == len(rows)
END

cyclezeta "${list[@]}" --symbols LCR
ok "--symbols renames the branches" cmp "$out" <(awk -F, -v OFS=, '
    NR > 1 { gsub(/-/, "L", $1); gsub(/0/, "C", $1); gsub(/\+/, "R", $1) } 1' "$table")
for symbols in LR LLR L,R =LR; do
    ok "and refuses $symbols" refuses "3 branches" "${list[@]}" --symbols "$symbols"
done
# Three symbols have 3, 3, 8, 18 and 48 necklaces of these lengths, and 0 is marginal.
cyclezeta cycles --alpha 0.7 --length-max 5
ok "--length-max lists every cycle to that length" \
    test "$(tail -n +2 "$out" | cut -d, -f2 | sort | uniq -c | xargs)" = "2 1 3 2 8 3 18 4 48 5"
ok "an endless length is refused" refuses "from 1 to" cycles --alpha 0.7 --length-max 999

cyclezeta cycles --alpha 0.7 --lambda-max 2
ok "with no cycle below the cutoff there is only the header" cmp "$out" <(head -n 1 "$table")

cyclezeta "${list[@]}" -o cycles.csv
ok "-o writes the same table" cmp cycles.csv "$table"
ok "an existing file is refused" refuses --force cycles --alpha 0.5 --lambda-max 100 -o cycles.csv
with_file_limit 8 cycles --alpha 0.5 --lambda-max 1e6 -o cycles.csv --force
ok "a file that cannot be finished is a failure" failed_with 1 cycles.csv
ok "and the old file stays" cmp cycles.csv "$table"
cyclezeta cycles --alpha 0.7 --lambda-max 2 -o cycles.csv --force
ok "--force replaces it" test "$(wc -l <cycles.csv)" = 1
ok "a failure leaves no other file" directory_holds cycles.csv

# Signals often come in twos, to a process and to its group, so each listing gets a burst. It comes
# as soon as there is a temporary file.
interruptions_leave_no_file() {
    local round pid
    for ((round = 0; round < 30; round++)); do
        "$CYCLEZETA" cycles --alpha 0.7 --lambda-max 1e10 -o stopped.csv >"$out" 2>"$err" &
        pid=$!
        while directory_holds cycles.csv && kill -0 "$pid"; do :; done
        while kill -TERM "$pid" 2>/dev/null; do :; done
        wait "$pid"
        ended $? "the listing"
        exited_with 143 && directory_holds cycles.csv || return
    done
}
ok "nor does an interruption" interruptions_leave_no_file

endless=("$CYCLEZETA" cycles --alpha 0.7 --lambda-max 1e10)
# shellcheck disable=SC2016
capture bash -o pipefail -c '"$@" | head -n 3' - "${endless[@]}"
ok "a closed pipe ends the listing quietly" test "$status $(wc -l <"$out") $(wc -c <"$err")" = "0 3 0"
# shellcheck disable=SC2016
capture bash -c '"$@" >/dev/full' - "${endless[@]}"
ok "a full disk ends it with a failure" failed_with 1 "standard output: No space"

finish
