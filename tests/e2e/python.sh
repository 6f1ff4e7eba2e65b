#!/bin/bash
# The Python package: installed by pip, and used away from its sources.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

if [[ -z ${PYTHON:-} ]] || ! "$PYTHON" -c 'import setuptools, matplotlib, pip, scipy, venv, wheel' 2>/dev/null; then
    echo "1..0 # SKIP there is no Python with h5py, matplotlib, SciPy, pip, setuptools and wheel"
    exit
fi
export CYCLEZETA PYTHONDONTWRITEBYTECODE=1 MPLBACKEND=agg MPLCONFIGDIR=$scratch/matplotlib
python=$scratch/environment/bin/python

installs() {
    cyclezeta --version && cp -r "${top_srcdir:?}/python" source && chmod -R u+w source &&
        "$PYTHON" -m venv --system-site-packages --without-pip "$scratch/environment" &&
        "$python" -m pip install --quiet --no-index --no-build-isolation --no-deps ./source &&
        rm -r source &&
        grep -qx "cyclezeta $("$python" -c 'from importlib.metadata import version; print(version("cyclezeta"))')" "$out"
}
require "pip installs it, at the program's version" installs

# script ARGUMENT... <SCRIPT
script() {
    { echo 'import sys, warnings, numpy as np, cyclezeta' && cat; } >script.py &&
        capture "$python" script.py "$@"
}

ok "five lines go from a formula to a figure" script <<'END'
result = cyclezeta.sweep(formula="a x", cell=(-0.5, 0.5), vary={"a": [3, 5]}, lambda_max=1e4)
result.plot().savefig("sweep.png")
assert np.allclose(result.diffusion.value, [1 / 3, 1]) and list(result.values) == [3, 5]
assert "0.33333" in repr(result) and "<table>" in result._repr_html_()
END

cyclezeta run --map lsv --set alpha=1/3 --lambda-max 1e6 --json
ok "a run has the program's digits" script "$(json lyapunov.value)" "$(json n_max)" <<'END'
result = cyclezeta.run(map="lsv", set={"alpha": 1 / 3}, lambda_max=10**6, check=False, output="kept.h5")
assert result.lyapunov.value == float(sys.argv[1]) and result.lyapunov.method == "extrapolation"
assert result.coefficients.smoothed.a.shape == (int(sys.argv[2]) + 1,) and not hasattr(result, "check")
assert cyclezeta.load("kept.h5").lyapunov == result.lyapunov
again = cyclezeta.resum("kept.h5", pressure=(0, 1, 2))
assert np.allclose(again.pressure.value, [np.log(2), 0]) and list(again.pressure.beta) == [0, 1]
for name in None, "lyapunov", "scan":
    result.plot(name)
END

ok_with MPIRUN "ranks share a run" script <<'END'
assert cyclezeta.run(alpha=0.7, lambda_max=1e6, ranks=2).provenance.ranks == 2
END

ok "failures and warnings come in the program's words" script <<'END'
def message(function, *operands, **options):
    try:
        function(*operands, **options)
    except cyclezeta.Error as error:
        return str(error)
    raise AssertionError(options)
assert "must be positive" in message(cyclezeta.run, alpha=-1, lambda_max=1e5)
assert "--lambda-max" in message(cyclezeta.run, alpha=0.7, lambda_mx=1e5)
assert "^" in message(cyclezeta.operator, formula="$(touch hit)", cell="0,1")
assert "exists" in message(cyclezeta.operator, alpha=0.7, output="kept.h5")
assert "no file" in message(cyclezeta.load, "absent.h5")
assert "no HDF5" in message(cyclezeta.load, "script.py")
assert "3 rows" in message(cyclezeta.from_cycles, period=[1, 2], multipliers=[2, 3, 4])
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    result = cyclezeta.simulate(alpha=0.3, trajectories=20, steps=100)
assert "few_trajectories" in [each.message.kind for each in caught if each.category is cyclezeta.CycleWarning]
result.plot()
END

for packed in "$top_srcdir"/tests/data/format-1/*.h5.gz; do
    gzip -dc "$packed" >"old-$(basename "$packed" .gz)"
done
ok "every kind of released file loads, prints and draws" script old-*.h5 <<'END'
import json, os, subprocess
from matplotlib import pyplot
kinds = set()
for path in sys.argv[1:]:
    result = cyclezeta.load(path)
    shown = json.loads(subprocess.run([os.environ["CYCLEZETA"], "show", path, "--json"], capture_output=True).stdout)
    assert result.kind == shown["record_kind"] and result.kind in repr(result), path
    kinds.add(result.kind)
    if "lyapunov" in shown:
        assert result.lyapunov.value == shown["lyapunov"]["value"], path
    if result.estimates:
        result.plot()
        result.plot("lyapunov")
        pyplot.close("all")
assert kinds == {"run", "checkpoint", "sweep", "simulation", "import"}
END

ok "arrays may be complex, ragged, or words" script <<'END'
words = ["0", "1", "01", "001", "011", "0001", "0011", "0111"]
turn = [(2 + 1j) ** word.count("0") * (3 + 1j) ** word.count("1") for word in words]
result = cyclezeta.from_cycles(word=words, multipliers=[[z, z.conjugate()] + [0.1] * (len(w) % 2) for z, w in zip(turn, words)], open=True)
assert abs(result.escape_rate.value + np.log(1 / 5 + 1 / 10)) < 1e-12
END

ok "the notebook runs" script "$top_srcdir/examples/tour.ipynb" <<'END'
import json
names = {}
for cell in json.load(open(sys.argv[1], encoding="utf-8"))["cells"]:
    if cell["cell_type"] == "code":
        exec("".join(cell["source"]), names)
for table in "from_matlab", "from_sqlite":
    assert abs(names[table].escape_rate.value - names["exact"]) < 1e-12
assert abs(names["gauss"].resonances.value[0] + 0.3036630028987) < 1e-10
END

for map in lsv lanford; do
    cyclezeta run --map "$map" --lambda-max 1e6 -o "$map.h5"
    ok "read_output.py draws $map" capture "$PYTHON" "$top_srcdir/examples/read_output.py" "$map.h5" "$map.png"
done

finish
