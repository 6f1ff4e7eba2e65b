#!/bin/bash
# The results do not depend on the number of ranks, nor on there being a launcher.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

job=(run --alpha 0.7 --lambda-max 1e8 --json)

cyclezeta "${job[@]}" -o alone.h5
cp "$out" alone.json
ok "with no launcher it finds every cycle" json_is prime_cycles 5759913

same_results() {
    on_ranks "$1" "${job[@]}" -o "$1.h5" &&
        same_json alone.json prime_cycles pseudocycles {diffusion,lyapunov}.{value,error}
}

same_coefficients() {
    python_script "$1" <<'END'
import sys
import h5py
with h5py.File("alone.h5") as alone, h5py.File(sys.argv[1] + ".h5") as launched:
    assert launched["provenance"].attrs["ranks"] == int(sys.argv[1])
    for window in "sharp", "smoothed":
        for series in "abc":
            path = f"coefficients/{window}/{series}"
            assert alone[path][:].any() and launched[path][:].tobytes() == alone[path][:].tobytes()
END
}

for ranks in 1 2 3 5 8; do
    ok_with MPIRUN "-n $ranks prints the same results, once" same_results "$ranks"
    ok_with "MPIRUN PYTHON" "-n $ranks stores the same bits" same_coefficients "$ranks"
done

finish
