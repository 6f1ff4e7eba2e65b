#!/bin/bash
# The run command: its JSON, its summary and its file.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# At alpha = 0.7, from the first-return transfer operator in 60-digit arithmetic.
readonly EXACT_DIFFUSION=0.1269688269411917 EXACT_LYAPUNOV=0.7868741349570903
paper=(run --alpha 0.7 --lambda-max 1e5)

ok "run succeeds" cyclezeta "${paper[@]}" --json
cp "$out" "$scratch/run.json"
ok "a short run shows no progress" lacks -v '^cyclezeta: warning: ' "$err"
ok "without -o it writes nothing" directory_holds
ok "prime cycles" json_is prime_cycles 9523
ok "pseudocycles" json_is pseudocycles 32951
ok "n_max" json_is n_max 81
ok "the other keys" json_has n_exact map.parameters.alpha lambda_max \
    {diffusion,lyapunov}.{value,error,method} seconds.{setup,search,reduce,post} \
    flow_defect.{value,error} methods.{scan,direct,extrapolation}.{diffusion,lyapunov}.{value,error} \
    methods.scan.{diffusion,lyapunov}.{n_prime,z_prime}
ok "D is within three error bars" \
    near "$(json diffusion.value)" "$EXACT_DIFFUSION" "3 * $(json diffusion.error)"
ok "the Lyapunov exponent is within three error bars" \
    near "$(json lyapunov.value)" "$EXACT_LYAPUNOV" "3 * $(json lyapunov.error)"

cyclezeta "${paper[@]}" --quiet -o run.h5
ok "the summary rounds D to its error and names the method" \
    grep -qE '^diffusion coefficient +0\.12[0-9]{1,3}\([0-9]{1,2}\) +(scan|extrapolation)' "$out"
ok "the output is the only file" directory_holds run.h5

ok_with PYTHON "h5py reads the documented paths" python_script "$scratch/run.json" <<'END'
import json, sys
import h5py
printed = json.load(open(sys.argv[1]))
with h5py.File("run.h5") as file:
    assert file.attrs["complete"] and file.attrs["format_version"] >= 1
    assert (file.attrs["alpha"], file.attrs["lambda_max"]) == (0.7, 1e5)
    assert file.attrs["prime_cycles"] == printed["prime_cycles"]
    for window in "sharp", "smoothed":
        assert file[f"coefficients/{window}/a"][0] == 1
        for series in "abc":
            array = file[f"coefficients/{window}/{series}"]
            assert array.dtype == "float64" and array.shape == (printed["n_max"] + 1,)
    for quantity in "diffusion", "lyapunov":
        scan = file["scan"][quantity]
        assert [axis[0].name for axis in scan.dims] == ["/scan/n_prime", "/scan/z_prime"]
        assert scan.shape == (len(file["scan/n_prime"]), len(file["scan/z_prime"]))
        assert file["results"][quantity].attrs["value"] == printed[quantity]["value"]
    assert file["provenance"].attrs["ranks"] == 1

    def check(name, item):
        assert not isinstance(item, h5py.Dataset) or item.attrs["description"], name

    file.visititems(check)
END

replaces() {
    cyclezeta run --alpha 0.5 --lambda-max 1e4 --kernel plain -o run.h5 --force &&
        cyclezeta show run.h5 --json && json_is prime_cycles 1213 && json_is provenance.kernel plain
}
ok "--force replaces the file, and --kernel is obeyed" replaces

cp run.h5 "$scratch/before.h5"
with_file_limit 8 "${paper[@]}" --json -o run.h5 --force
ok "a file that cannot be finished is a failure" failed_with 1 run.h5
ok "whose results are still printed" same_json "$scratch/run.json" {diffusion,lyapunov}.value
ok "and which leaves the old file" cmp run.h5 "$scratch/before.h5"

# shellcheck disable=SC2016
capture bash -c '"$@" >/dev/full' - "$CYCLEZETA" run --alpha 0.7 --lambda-max 1e6
ok "a full standard output is a failure" failed_with 1 "standard output"

vanishes() {
    cyclezeta run --alpha "$1" --lambda-max 1e5 --json &&
        json_is diffusion.value 0.0 && json_is lyapunov.value 0.0 &&
        json_is diffusion.method theory && json warnings.0 | grep -i invariant &&
        grep -F "warning: $(json warnings.0)" "$err"
}
ok "alpha = 1 gives zero, with the reason" vanishes 1
ok "alpha = 1.5 gives zero, with the reason" vanishes 1.5

finish
