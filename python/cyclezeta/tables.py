"""Imports periodic orbits that are held in arrays."""
from __future__ import annotations

import csv
import os
import tempfile
from typing import Any

import numpy as np

from .files import Error
from .program import call
from .result import Result

Column = tuple[str, list[str]]


def spell_number(value: complex) -> str:
    return f"{value.real!r}{value.imag:+.17g}i" if value.imag else repr(value.real)


def rows_of(name: str, values: Any) -> list[list[complex]]:
    """The numbers of each cycle. Rows may differ in length, or be padded with NaN."""
    try:
        rows = [np.asarray(row, dtype=complex).ravel() for row in values]
    except (TypeError, ValueError) as problem:
        raise Error(f"{name} is not an array of numbers ({problem})") from problem
    return [[complex(each) for each in (row[~np.isnan(row)] if len(row) > 1 else row)]
            for row in rows]


def columns_of(name: str, role: str, values: Any, count: int | None) -> list[Column]:
    """A spectrum is a list in one cell. Each drift or observable has a column of its own."""
    if role == "word":
        return [(role, [each if isinstance(each, str) else ",".join(map(str, np.ravel(each)))
                        for each in values])]
    # MATLAB keeps a vector as a matrix of one row.
    if isinstance(values, np.ndarray) and values.ndim == 2 and len(values) == 1 and count != 1:
        values = values[0]
    rows = rows_of(name, values)
    widths = {len(row) for row in rows}
    if role in ("stability", "exponent") and widths != {1}:
        return [(role, ["[" + ", ".join(map(spell_number, row)) + "]" for row in rows])]
    if len(widths) > 1 or (widths - {1} and role not in ("drift", "observable")):
        raise Error(f"{name} has {max(widths)} numbers for some cycle; give each cycle the same "
                    "number, and only one unless it is a drift or an observable")
    return [(role, [spell_number(each) for each in column]) for column in zip(*rows)]


def from_cycles(*, period: Any = None, length: Any = None, word: Any = None,
                multipliers: Any = None, exponents: Any = None, multiplicity: Any = None,
                drift: Any = None, observable: Any = None, **options: Any) -> Result:
    """Expands the zeta function over prime cycles that were found elsewhere.

    Each array has a row for each cycle. Give `period`, `length` or `word`, and the Floquet
    `multipliers` or `exponents`: one for each cycle, or its whole spectrum, real or complex. The
    other keywords are the options of `cyclezeta import`. In a message, line N is row N - 1.
    """
    given = {"length": ("length", length), "period": ("period", period), "word": ("word", word),
             "multipliers": ("stability", multipliers), "exponents": ("exponent", exponents),
             "multiplicity": ("multiplicity", multiplicity), "drift": ("drift", drift),
             "observable": ("observable", observable)}
    columns: list[Column] = []
    for name, (role, values) in given.items():
        if values is None:
            continue
        count = len(columns[0][1]) if columns else None
        columns += columns_of(name, role, values, count)
        if count is not None and len(columns[-1][1]) != count:
            raise Error(f"{name} has {len(columns[-1][1])} rows, but there are {count} cycles; "
                        "give a row for each cycle")
    if not columns:
        raise Error("there are no cycles; give their multipliers, and their periods or lengths")
    with tempfile.TemporaryDirectory(prefix="cyclezeta-") as scratch:
        path = os.path.join(scratch, "arrays.csv")
        with open(path, "w", newline="", encoding="utf-8") as table:
            csv.writer(table, delimiter="\t").writerows(zip(*(cells for _, cells in columns)))
        return call("import", [path], {"columns": [role for role, _ in columns], **options})
