"""Draws results with matplotlib."""
from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import pyplot

from .files import Error
from .result import Estimate, Result

LABELS = {"diffusion": "diffusion coefficient $D$", "lyapunov": r"Lyapunov exponent $\lambda$",
          "anomalous_diffusion": "anomalous coefficient $K$", "beta": r"$\beta$",
          "anomalous_exponent": r"anomalous exponent $\nu$", "correlation": "covariance",
          "anomalous_lyapunov": "amplitude of stretching", "alpha": r"$\alpha$"}
PANEL_INCHES = 4.2, 3.4
PANELS_IN_A_ROW = 3
MOST_MARKERS = 80


def label(name: str) -> str:
    return LABELS.get(name, name.replace("_", " "))


def draw_bars(ax: Any, positions: Any, estimate: Any, name: str | None = None) -> None:
    """What is unresolved leaves a gap."""
    order = np.argsort(positions)
    resolved = np.isfinite(estimate.error)
    ax.errorbar(positions[order], np.where(resolved, estimate.value, np.nan)[order],
                np.where(resolved, estimate.error, 0)[order], label=name, elinewidth=0.7,
                marker="." if len(order) <= MOST_MARKERS else "")


def draw_methods(result: Result, name: str, ax: Any) -> None:
    """By length where there is such a trend, and otherwise each method side by side."""
    methods = {method: found for method, found in result.results.get("methods", {}).items()
               if name in found} or {result.estimates[name].method: result.estimates}
    trends = {method: found["by_length"] for method, found in methods.items()
              if name in found.get("by_length", {})}
    for method, trend in trends.items():
        draw_bars(ax, trend.length, trend[name], method)
    if trends:
        ax.set(xlabel="greatest length of a cycle")
        ax.legend()
        return
    estimates: dict[str, Estimate] = {method: found[name] for method, found in methods.items()}
    if name in result.results.get("check", {}):
        estimates["operator"] = result.check[name]
    shown = {method: each for method, each in estimates.items() if each.resolved}
    ax.errorbar(list(shown), [each.value for each in shown.values()],
                [each.error for each in shown.values()], fmt="o", capsize=4)
    ax.margins(x=0.2)


def draw_quantity(result: Result, name: str, ax: Any) -> None:
    if result.kind == "sweep":
        draw_bars(ax, result.values, result.estimates[name])
        ax.set(xlabel=label(result.parameter))
    elif result.kind == "simulation":
        draw_bars(ax, result.simulation.steps, result.simulation[name])
        ax.set(xlabel="steps of each trajectory", xscale="log")
    else:
        draw_methods(result, name, ax)
    ax.set(ylabel=label(name))


def draw_curve(result: Result, name: str, ax: Any) -> None:
    curve = result.curves[name]
    draw_bars(ax, curve.positions, curve)
    ax.set(xlabel=label(curve.axis), ylabel=label(name))


def draw_resonances(result: Result, name: str, ax: Any) -> None:
    found = result.resonances
    ax.add_patch(pyplot.Circle((0, 0), 1, fill=False, color="grey"))
    ax.errorbar(found.value.real, found.value.imag, found.error, found.error, fmt="o")
    ax.set(aspect="equal", xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), xlabel="resonance, real part",
           ylabel="imaginary part")


def draw_coefficients(result: Result, name: str, ax: Any) -> None:
    step = result.coefficients.get("period_step", 0)
    for window, style in ("sharp", "."), ("smoothed", "-"):
        sizes = abs(result.coefficients[window].a[1:])
        ax.plot((step or 1) * np.arange(1, len(sizes) + 1), np.where(sizes > 0, sizes, np.nan),
                style, label=window)
    ax.set(xlabel="period" if step else "length $n$", ylabel=r"$|\hat a_n|$", yscale="log",
           xscale="log" if result.gamma else "linear")
    ax.legend()


def draw_scan(result: Result, name: str, ax: Any) -> None:
    estimates = result.methods.scan
    name = "diffusion" if "diffusion" in estimates else "lyapunov"
    chosen = estimates[name]
    for n_prime, row in zip(result.scan.n_prime, result.scan[name]):
        if abs(n_prime - chosen.n_prime) <= 2:
            ax.plot(result.scan.z_prime, row, label=f"$n' = {n_prime}$")
    if chosen.resolved:
        ax.errorbar(chosen.z_prime, chosen.value, chosen.error, fmt="ko")
        ax.set(ylim=(chosen.value - 4 * chosen.error, chosen.value + 2 * chosen.error))
    ax.set(xlabel="$z'$", ylabel=label(name))
    ax.legend(loc="upper center", ncol=3, fontsize="small")


def draw(result: Result, name: str | None, ax: Any) -> Any:
    painters = {**dict.fromkeys(result.curves, draw_curve),
                **{key: painter for key, painter in (("resonances", draw_resonances),
                                                     ("coefficients", draw_coefficients),
                                                     ("scan", draw_scan)) if hasattr(result, key)}}
    quantities = [each for each in result.estimates if each != "anomalous_log_power"]
    names = [name] if name else [*painters] if painters else quantities
    painters.update(dict.fromkeys(result.estimates, draw_quantity))
    if not names or names[0] not in painters:
        raise Error(f"this {result.kind} has no '{name or 'results'}' to draw; it has "
                    + (", ".join(painters) or "none yet"))
    if name or ax is not None:
        ax = ax if ax is not None else pyplot.subplots(layout="constrained")[1]
        painters[names[0]](result, names[0], ax)
        return ax
    columns = min(len(names), PANELS_IN_A_ROW)
    rows = -(-len(names) // columns)
    figure = pyplot.figure(figsize=(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows),
                           layout="constrained")
    for index, each in enumerate(names):
        painters[each](result, each, figure.add_subplot(rows, columns, index + 1))
    return figure
