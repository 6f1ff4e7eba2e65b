#!/bin/bash
# The shape and the arithmetic of the scaling benchmark's output, but not its timings.
scaling=$(realpath "$(dirname "$0")/../../bench/scaling")
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# series_is FILE MODE,RANKS,CUTOFF...
series_is() {
    local header=mode,ranks,lambda_max,prime_cycles,seconds,speedup,efficiency,busy,idle,communication
    [[ $(head -n 1 "$1") == "$header" &&
        $(tail -n +2 "$1" | cut -d, -f1-3) == "$(printf '%s\n' "${@:2}")" ]] &&
        diff "$1" <(tr -s ' ' , <"$out") &&
        awk -F, 'function differ(a, b) { return (a / b - 1)^2 > 1e-7 }
            NR == 2 { rate = $4 / $5; ranks = $2 }
            NR > 1 && (NF != 10 || differ($6, $4 / $5 / rate) || differ($7, $6 * ranks / $2) ||
                       $8 <= 0 || $9 < 0 || $10 < 0) { exit 1 }' "$1"
}

strong_series() {
    capture "$scaling" --lambda-max 10^5 --csv "it's strong.csv" 1 2 &&
        series_is "it's strong.csv" strong,1,100000 strong,2,100000 &&
        [[ $(grep -c ',100000,9523,' "it's strong.csv") == 2 ]] && directory_holds "it's strong.csv"
}
ok_with MPIRUN "strong scaling repeats one job" strong_series

weak_series() {
    capture "$scaling" --weak --alpha=0.5 --lambda-max=1e5 --csv weak.csv 2 3 &&
        series_is weak.csv weak,2,100000 weak,3,150000
}
ok_with MPIRUN "weak scaling raises the cutoff with the ranks" weak_series

scaling_refuses() {
    capture "$scaling" "${@:2}"
    exited_with 2 && [[ ! -s $out ]] && grep -q -- "$1" "$err"
}
echo kept >old.csv
ok "no ranks are refused" scaling_refuses "numbers of ranks"
ok "zero ranks are refused" scaling_refuses "'0'" 1 0
ok "an option needs its value" scaling_refuses "needs a value" 1 --csv
ok_with MPIRUN "an existing file is refused" scaling_refuses "exists" --csv old.csv 1
ok_with MPIRUN "a missing directory is refused" scaling_refuses "cannot write" --csv no/new.csv 1
ok_with MPIRUN "a bad alpha is refused" scaling_refuses "alpha" --alpha x --csv old.csv --force 1
ok "and the file is kept" grep -qx kept old.csv

finish
