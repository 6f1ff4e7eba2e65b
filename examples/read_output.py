#!/usr/bin/env python3
"""Prints the estimates of `cyclezeta run --lambda-max X -o FILE.h5`, and draws two figures."""

import argparse

import h5py
from matplotlib.figure import Figure


def print_estimates(file: h5py.File) -> None:
    for name, value in zip(file["parameters/name"], file["parameters/value"]):
        print(f"{name.decode()} = {value}")
    for method, quantities in file["results/methods"].items():
        for quantity, estimate in quantities.items():
            value, error = estimate.attrs["value"], estimate.attrs["error"]
            print(f"{method:14} {quantity:10} {value:.17g} +- {error:.2g}")


def draw(file: h5py.File) -> Figure:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    left, right = figure.subplots(1, 2)

    for window, style in ("sharp", "."), ("smoothed", "-"):
        a = file[f"coefficients/{window}/a"][1:]
        left.loglog(range(1, len(a) + 1), abs(a), style, label=window)
    left.set(xlabel="length $n$", ylabel=r"$|\hat a_n|$")
    left.legend()

    scan = file["scan"]
    chosen = file["results/methods/scan/diffusion"].attrs
    for n_prime, row in zip(scan["n_prime"], scan["diffusion"]):
        if abs(n_prime - chosen["n_prime"]) <= 2:
            right.plot(scan["z_prime"][:], row, label=f"$n' = {n_prime}$")
    value, error = chosen["value"], chosen["error"]
    right.errorbar(chosen["z_prime"], value, error, fmt="ko")
    right.set(xlabel="$z'$", ylabel="$D$", ylim=(value - 4 * error, value + 2 * error))
    right.legend()
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", help="the HDF5 file")
    parser.add_argument("picture", help="a new file, such as run.png")
    arguments = parser.parse_args()
    try:
        with h5py.File(arguments.run) as file:
            if "scan" not in file:
                parser.error("the file has no scan; give a finished run with --lambda-max")
            print_estimates(file)
            figure = draw(file)
        open(arguments.picture, "x").close()  # fails rather than replace a file
        figure.savefig(arguments.picture)
    except OSError as problem:
        parser.error(str(problem))


if __name__ == "__main__":
    main()
