#!/usr/bin/env python3
"""Prints the estimates in a file that cyclezeta wrote, and draws it."""

import argparse
import sys
from pathlib import Path

# The package of this source tree serves if none is installed.
sys.path.append(str(Path(__file__).resolve().parents[1] / "python"))
import cyclezeta  # noqa: E402

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("run", help="the HDF5 file")
parser.add_argument("picture", help="a new file, such as run.png")
arguments = parser.parse_args()
try:
    result = cyclezeta.load(arguments.run)
    figure = result.plot()
    for name, value in result.parameters.items():
        print(f"{name} = {value}")
    for method, estimates in getattr(result, "methods", {}).items():
        for name in filter(estimates.__contains__, result.estimates):
            print(f"{method:14} {name:10} {estimates[name].value:.17g} "
                  f"+- {estimates[name].error:.2g}")
    open(arguments.picture, "x").close()  # fails rather than replace a file
    figure.savefig(arguments.picture)
except (cyclezeta.Error, OSError) as problem:
    parser.error(str(problem))
