#!/bin/bash
# Bad input gets one quick message and status 2, and changes no file.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# refused DESCRIPTION PATTERN ARGUMENT...
refused() {
    ok "$1" refuses "${@:2}"
    ok_with MPIRUN "$1, on three ranks" ranks_refuse "${@:2}"
}

refused "alpha = 0" "--alpha must be positive" run --alpha 0 --lambda-max 1e5
for alpha in -0.5 nan inf 0.7x 0,7; do
    ok "alpha = $alpha" refuses "--alpha must be .*'$alpha'" run --alpha "$alpha" --lambda-max 1e5
done
for cutoff in 0 -1e5 nan 1e999; do
    ok "a cutoff of $cutoff" refuses "--lambda-max must be" run --alpha 0.7 --lambda-max "$cutoff"
done
refused "a cutoff too small to resum" "too few" run --alpha 0.7 --lambda-max 5 -o new.h5
ok "a cutoff past the limit" refuses '1e\+?16' run --alpha 0.7 --lambda-max 1e17 -o new.h5
ok "a listing past the limit" refuses "cutoff|lambda" cycles --alpha 0.7 --lambda-max 1e300

# shellcheck disable=SC2016
confined=(bash -c 'ulimit -v 1000000 && exec "$@"' - "$CYCLEZETA")
past_memory() {
    capture "${confined[@]}" "$@"
    failed_with 2 memory
}
if [[ -z ${SANITIZED:-} ]] && timeout "$HUNG" "${confined[@]}" --version >/dev/null 2>&1; then
    ok "a cutoff past the memory" past_memory run --alpha 0.99 --lambda-max 1e16 -o new.h5
else
    skip "a cutoff past the memory" "this build cannot start under ulimit -v"
fi

echo "precious" >taken.h5
endless=(run --alpha 0.7 --lambda-max "$ENDLESS")
refused "an existing output" "taken.h5.*--force" "${endless[@]}" -o taken.h5
ok "bad input with --force" refuses "too few" run --alpha 0.7 --lambda-max 5 -o taken.h5 --force
ok "the existing file is untouched" grep -qx precious taken.h5
refused "an output in no directory" "nowhere/run.h5" "${endless[@]}" -o nowhere/run.h5
ok "an output that is a directory" refuses "directory" "${endless[@]}" -o . --force
ok "a point off the scan, before the search" refuses "z'|z-prime" "${endless[@]}" \
    --n-prime 8 --z-prime 1.5

cyclezeta run --alpha 0.7 --lambda-max 1e4 -o whole.h5
head -c "$(($(wc -c <whole.h5) / 2))" whole.h5 >truncated.h5
: >empty.h5
for command in show resum; do
    for file in absent.h5 empty.h5 taken.h5 truncated.h5; do
        ok "$command $file" refuses "$file" "$command" "$file"
    done
done
ok_with MPIRUN "a truncated file, on three ranks" ranks_refuse truncated.h5 resum truncated.h5
ok "no refusal left a file" directory_holds empty.h5 taken.h5 truncated.h5 whole.h5

refuses_foreign() {
    python_script foreign.h5 <<'END' || return
import sys
import h5py
with h5py.File(sys.argv[1], "w") as file:
    file["temperature"] = [1.0, 2.0]
END
    refuses "not a cyclezeta file" show foreign.h5 && refuses "not a cyclezeta file" resum foreign.h5
}
ok_with PYTHON "a foreign HDF5 file" refuses_foreign

withholds_partial() {
    cp whole.h5 partial.h5
    python_script partial.h5 <<'END' || return
import sys
import h5py
with h5py.File(sys.argv[1], "r+") as file:
    file.attrs.modify("complete", False)
END
    refuses "not complete" resum partial.h5 &&
        cyclezeta show partial.h5 --json && json_is complete false && json_lacks diffusion.value
}
ok_with PYTHON "a file that is not complete gives no results" withholds_partial

finish
