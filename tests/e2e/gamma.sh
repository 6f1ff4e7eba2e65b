#!/bin/bash
# --gamma fit and --gamma G, through the commands and the file.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

results=(gamma.{value,error,method} {diffusion,lyapunov}.{value,error})
search=(run --alpha 0.7 --lambda-max 1e7)

cyclezeta "${search[@]}" --gamma fit -o fit.h5 --json
cp "$out" run.json
ok "run fits gamma" json_is gamma.method fit
ok "to within three bars" near "$(json gamma.value)" 1.4285714 "3 * $(json gamma.error)"
ok "with no false alarm about the flow" json_lacks warnings.0
cyclezeta show fit.h5 --json
ok "the file keeps it" same_json run.json "${results[@]}"
cyclezeta show fit.h5
ok "it is printed for people" grep -qE '^gamma +1\.4[0-9]*\([0-9]+\) +fit$' "$out"
cyclezeta resum fit.h5 --gamma fit --json
ok "resum repeats it" same_json run.json "${results[@]}"
cyclezeta resum fit.h5 --json
ok "but only if asked" json_lacks gamma.value

cyclezeta "${search[@]}" --shard 0/2 -o 0.h5
cyclezeta "${search[@]}" --shard 1/2 -o 1.h5
cyclezeta merge 0.h5 1.h5 --gamma fit -o merged.h5 --json
ok "merge repeats it" same_json run.json "${results[@]}"

ok "resum refuses too low a cutoff" refuses "cannot be fitted.*raise the cutoff" \
    resum fit.h5 --gamma fit --lambda-max 1e4
cyclezeta run --alpha 0.7 --lambda-max 1e4 --gamma fit -o low.h5 --json
ok "run warns of it" grep -q "warning: gamma cannot be fitted" "$err"
ok "and gives no number" json_lacks diffusion.value
ok "but keeps the search" cyclezeta resum low.h5

ok "run refuses to fit by length" refuses "not by length" run --alpha 0.7 --length-max 6 --gamma fit
cyclezeta run --alpha 0.7 --length-max 6 -o length.h5
ok "and so does resum" refuses "truncated by length" resum length.h5 --gamma fit

cyclezeta run --alpha 0.7 --lambda-max 1e4 --gamma 1.25 -o given.h5
cyclezeta show given.h5 --json
ok "a given gamma is stored" test "$(json gamma.value) $(json gamma.method)" = "1.25 given"
for bad in fitted 0 -1 nan; do
    ok "--gamma $bad is refused" refuses "'fit' or a positive" resum fit.h5 --gamma "$bad"
done

finish
