"""What a file holds, as Python objects."""
from __future__ import annotations

import html
import math
import os
from dataclasses import dataclass
from typing import Any, Dict, Iterator

import numpy as np

QUANTITIES = ("diffusion", "lyapunov", "drift", "observable_mean", "observable_variance",
              "escape_rate", "dimension", "anomalous_diffusion", "anomalous_exponent",
              "anomalous_log_power", "anomalous_lyapunov")
CURVE_AXES = {"density": "x", "correlation": "lag", "pressure": "beta"}
MOST_ROWS = 30


def rounded(value: float, error: float) -> str:
    """The value to the digits that its error allows. The error is rounded up."""
    if math.isnan(value):
        return ""
    if math.isinf(error):
        return "unresolved"
    if not error > 0:
        return f"{value:.15g}"
    place = math.floor(math.log10(error)) - 1
    bar = math.ceil(error / 10.0**place) * 10.0**place
    return f"{value:.{max(-place, 0)}f} ± {bar:.2g}"


@dataclass(frozen=True)
class Estimate:
    """A value with its error bar, which is infinite if the value is unresolved. In a sweep, and
    along the lengths of cycles or trajectories, all three members are arrays."""

    value: Any
    error: Any
    method: Any
    n_prime: int | None = None
    z_prime: float | None = None

    @property
    def resolved(self) -> Any:
        return np.isfinite(self.error)

    def __str__(self) -> str:
        return repr(self) if np.ndim(self.value) else rounded(self.value, self.error)


class Group(Dict[str, Any]):
    """A group of the file: a dictionary whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no '{name}' here, only {', '.join(self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        return f"<cyclezeta group of {', '.join(self)}>"


@dataclass(frozen=True)
class Curve:
    """A function with error bars. Its positions are `x`, `lag` or `beta` too, as `axis` says."""

    axis: str
    positions: Any
    value: Any
    error: Any
    method: str

    def __getattr__(self, name: str) -> Any:
        if name != self.__dict__.get("axis"):
            raise AttributeError(name)
        return self.positions


class Result:
    """A run, a sweep, a simulation, an import, a checkpoint or a result of the operator.

    Each quantity, curve and group of the file is an attribute, under the name that it has there.
    `contents` is the whole file.
    """

    def __init__(self, contents: Group) -> None:
        self.contents = contents
        results = contents.get("results", Group())
        sweep = contents.get("sweep")
        self.kind: str = (
            "sweep" if sweep else "simulation" if "simulation" in contents
            else "import" if contents.map_name == "table" and np.ptp(contents.cell) == 0
            else "checkpoint" if not contents.complete
            else "run" if "coefficients" in contents else "operator")
        source = sweep or results
        self.estimates: dict[str, Estimate] = {
            name: source[name] for name in QUANTITIES if name in source}
        self.curves: dict[str, Curve] = {
            name: Curve(axis, curve[axis], curve.value, curve.error, curve.method)
            for name, axis in CURVE_AXES.items()
            for curve in [results.get("curves", {}).get(name)] if curve}
        self.parameters: dict[str, float] = {
            str(name): float(value) for name, value in zip(
                contents.get("parameters", {}).get("name", ()),
                contents.get("parameters", {}).get("value", ()))
            if not sweep or name != sweep.parameter}
        self.warnings: list[str] = [str(text) for text in results.get("warnings", ())]
        # What is not named above comes from the root, or else from the results.
        self._names = {**results, **contents, **self.estimates, **self.curves}
        if sweep:
            self._names.update(parameter=sweep.parameter, values=sweep.value,
                               **{name: sweep[name] for name in ("check", "transition")
                                  if name in sweep})
        if "resonances" in results:
            found = results.resonances
            self._names["resonances"] = Estimate(found.real + 1j * found.imaginary, found.error,
                                                 found.method)

    def __getattr__(self, name: str) -> Any:
        names = self.__dict__.get("_names", {})
        if name in names:
            return names[name]
        if name.startswith("_"):
            raise AttributeError(name)
        given = ", ".join([*self.estimates, *self.curves]) or "no estimates"
        raise AttributeError(f"this {self.kind} has no '{name}'; it gives {given}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._names]

    def plot(self, name: str | None = None, ax: Any = None) -> Any:
        """Draws one quantity or curve, or the `resonances`, `coefficients` or `scan`, and returns
        the matplotlib axes. With no name, draws each that is of most interest in a panel of a new
        figure, and returns that."""
        from .drawing import draw
        return draw(self, name, ax)

    def _title(self) -> str:
        contents = self.contents
        subject = os.path.basename(contents.formula) if self.kind == "import" else contents.formula
        parts = [f"{self.kind} of {subject or contents.map_name}",
                 *(f"{name} = {value:.12g}" for name, value in self.parameters.items())]
        if contents.lambda_max > 0:
            parts.append(f"cutoff {contents.lambda_max:g}")
        return ", ".join(parts)

    def _rows(self) -> Iterator[list[str]]:
        if self.kind == "sweep":
            yield [self.parameter, *self.estimates]
            for i, position in enumerate(self.values[:MOST_ROWS]):
                yield [f"{position:.12g}", *(rounded(each.value[i], each.error[i])
                                             for each in self.estimates.values())]
            if len(self.values) > MOST_ROWS:
                yield [f"and {len(self.values) - MOST_ROWS} more", *[""] * len(self.estimates)]
            return
        yield ["quantity", "estimate", "method"]
        for name, each in self.estimates.items():
            yield [name, str(each), each.method]
        for name, curve in self.curves.items():
            yield [name, f"{len(curve.value)} points", curve.method]
        if "resonances" in self._names:
            found = self.resonances
            for value, error in zip(found.value, found.error):
                yield ["resonance", f"{value if value.imag else value.real:.10g} ± {error:.1g}",
                       found.method]

    def __repr__(self) -> str:
        rows = list(self._rows())
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join([self._title(), *lines, *(f"warning: {text}" for text in self.warnings)])

    def _repr_html_(self) -> str:
        rows = ("".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
                for index, row in enumerate(self._rows()) for tag in ["td" if index else "th"])
        return (f"<p><b>{html.escape(self._title())}</b></p><table>"
                + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
                + "".join(f"<p>Warning: {html.escape(text)}</p>" for text in self.warnings))
